import { useEffect, useRef, useState } from "preact/hooks";
import { API, request } from "../api/client";
import type { Attempt } from "../api/types";
import type { Aim } from "../ui/geometry";

/** Where the crosshair is wanted, and the kind whose gauges go beside it. */
interface Wish extends Aim {
  kind?: string;
}

/**
 * Keeps the panel's crosshair at the wish. One request is on its way at a time, and the next takes
 * the latest wish, so a fast hand builds up no queue. Gives why the last one failed.
 */
export function useCrosshair(
  attempt: Attempt,
  wish: Wish | undefined,
  onShown: (isUp: boolean) => Promise<void>,
) {
  const path = `/attempts/${attempt.id}/crosshair`;
  const isLit = attempt.phase === "inspecting" && attempt.pattern && attempt.next_step === null;
  const wanted = isLit ? wish : undefined;
  const [problem, setProblem] = useState<string>();
  const link = useRef({ isBusy: false, isDue: false, isUp: false }).current;
  const latest = useRef({ path, wanted, onShown });
  latest.current = { path, wanted, onShown };

  async function send(to?: Wish) {
    link.isUp = to !== undefined;
    try {
      await request(to ? "PUT" : "DELETE", latest.current.path, to);
      setProblem(undefined);
      await latest.current.onShown(to !== undefined);
    } catch (error) {
      setProblem((error as Error).message);
    }
  }

  async function catchUp(clearsFirst = false) {
    link.isDue = true;
    if (link.isBusy) return;
    link.isBusy = true;
    if (clearsFirst) await send();
    while (link.isDue) {
      link.isDue = false;
      if (latest.current.wanted || link.isUp) await send(latest.current.wanted);
    }
    link.isBusy = false;
  }

  useEffect(() => {
    const headers = { "Content-Type": "application/json" };
    const leave = () =>
      link.isUp &&
      fetch(API + latest.current.path, { method: "DELETE", headers, keepalive: true }).catch(
        () => {}, // the next step takes it away in any case
      );
    // One that a page before this one has left behind.
    if (attempt.crosshair) catchUp(true);
    addEventListener("pagehide", leave);
    return () => {
      removeEventListener("pagehide", leave);
      latest.current.wanted = undefined;
      catchUp();
    };
  }, []);

  // The station takes the crosshair away with each step.
  useEffect(() => void catchUp(), [JSON.stringify(wanted), attempt.step]);
  return problem;
}
