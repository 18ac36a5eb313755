import { useState } from "preact/hooks";
import { storageRead, storageWrite } from "../base/storage";

export function useOperatorName(): [string, (name: string) => void] {
  const [name, setName] = useState(() => storageRead("operator") ?? "");
  function remember(newName: string) {
    setName(newName);
    storageWrite("operator", newName);
  }
  return [name, remember];
}
