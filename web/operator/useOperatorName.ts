import { useStored } from "../ui/storage";

export function useOperatorName(): [string, (name: string) => void] {
  const [name = "", setName] = useStored<string>("operator");
  return [name, setName];
}
