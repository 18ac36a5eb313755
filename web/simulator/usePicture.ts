import { useEffect, useRef, useState } from "preact/hooks";
import { request } from "../api/client";
import type { Attempt } from "../api/types";
import { type Picture, pictureDecode } from "./picture";

/** What the simulated panel looks like. While `stale`, the picture is still the previous one. */
export function usePicture(attempt: Attempt, simulated: boolean) {
  const [loaded, setLoaded] = useState<{ look: string; picture?: Picture; problem?: string }>();
  // While the power comes up the panel is dark, and the simulator may still hold the last unit.
  const wanted = simulated && attempt.phase !== "powering_up";
  const look = [attempt.id, attempt.phase, attempt.step, attempt.pattern].join();
  const latest = useRef(look);
  latest.current = look;

  useEffect(() => {
    if (!wanted) return;
    request("GET", "/simulator/screen.png")
      .then((response) => response.blob())
      .then(async (png) => ({ picture: await pictureDecode(png) }))
      .catch((error: Error) => ({ problem: error.message }))
      .then((outcome) => latest.current === look && setLoaded({ look, ...outcome }));
  }, [wanted, look]);

  return {
    picture: loaded?.picture,
    problem: loaded?.problem,
    stale: wanted && loaded?.look !== look,
  };
}
