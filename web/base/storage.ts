// What this browser remembers. Its tabs share it, and it outlasts a reload.
import { useLayoutEffect, useState } from "preact/hooks";

const PREFIX = "paneld.";

export function storageRead(name: string): string | null {
  try {
    return localStorage.getItem(PREFIX + name);
  } catch {
    return null;
  }
}

export function storageWrite(name: string, value: string | null) {
  try {
    if (value === null) localStorage.removeItem(PREFIX + name);
    else localStorage.setItem(PREFIX + name, value);
  } catch {
    // A kiosk may forbid storage. The value then lasts only as long as its page.
  }
}

function storedFor<T>(name: string, owner: string): T | undefined {
  try {
    const stored = JSON.parse(storageRead(name) ?? "null");
    return stored?.owner === owner ? stored.value : undefined;
  } catch {
    return undefined;
  }
}

/** State that is stored. What was stored for another `owner`, such as an earlier unit, is not seen. */
export function useStored<T>(name: string, owner = ""): [T | undefined, (value?: T) => void] {
  const [value, setValue] = useState(() => storedFor<T>(name, owner));

  useLayoutEffect(() => {
    function follow({ key }: StorageEvent) {
      if (key === PREFIX + name) setValue(storedFor<T>(name, owner));
    }
    addEventListener("storage", follow);
    return () => removeEventListener("storage", follow);
  }, [name, owner]);

  function store(changed?: T) {
    setValue(changed);
    storageWrite(name, changed === undefined ? null : JSON.stringify({ owner, value: changed }));
  }
  return [value, store];
}
