import { useEffect, useState } from "preact/hooks";
import { requestJson } from "./client";

const RETRY_MS = 2000;

interface Resource<T> {
  data?: T;
  problem?: string;
}

/** GETs `path` until that succeeds, and again whenever `version` changes. */
export function useResource<T>(path: string, version?: string): Resource<T> {
  const [answer, setAnswer] = useState<Resource<T> & { path: string }>();

  useEffect(() => {
    let wanted = true;
    async function load() {
      if (!wanted) return;
      try {
        const data = await requestJson<T>("GET", path);
        if (wanted) setAnswer({ path, data });
      } catch (error) {
        if (wanted) setAnswer({ path, problem: (error as Error).message });
        setTimeout(load, RETRY_MS);
      }
    }
    load();
    return () => {
      wanted = false;
    };
  }, [path, version]);

  return answer?.path === path ? answer : {};
}
