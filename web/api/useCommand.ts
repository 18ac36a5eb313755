import { useRef, useState } from "preact/hooks";

/** Runs one command at a time, so a double press does nothing twice, and keeps why it failed. */
export function useCommand() {
  const [problem, setProblem] = useState<string>();
  const busy = useRef(false);

  async function run(command: () => Promise<unknown>) {
    if (busy.current) return;
    busy.current = true;
    setProblem(undefined);
    try {
      await command();
    } catch (error) {
      setProblem((error as Error).message);
    } finally {
      busy.current = false;
    }
  }

  return { run, problem };
}
