import { useState } from "preact/hooks";
import { useResource } from "../api/useResource";

/** A resource, and the function that fetches it anew once it has been changed. */
export function useRecord<T>(path: string) {
  const [version, setVersion] = useState(0);
  const resource = useResource<T>(path, String(version));
  return [resource, () => setVersion((last) => last + 1)] as const;
}
