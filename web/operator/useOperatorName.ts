import { useState } from "preact/hooks";

const KEY = "paneld.operator";

// A kiosk may forbid storage. The name then lasts until the page is reloaded.
function storage(): Storage | null {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

export function useOperatorName(): [string, (name: string) => void] {
  const [name, setName] = useState(() => storage()?.getItem(KEY) ?? "");
  function remember(newName: string) {
    setName(newName);
    storage()?.setItem(KEY, newName);
  }
  return [name, remember];
}
