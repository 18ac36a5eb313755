import { useEffect, useState } from "preact/hooks";
import { requestJson } from "../api/client";
import { stationStop } from "../api/commands";
import { stopKey, stopKeyKeep } from "../api/stopKey";
import { StopBar } from "../attempt/StopBar";
import { text } from "../messages";

const PERIOD_MS = 1000;

/** Stop, until the station says that the run which this browser last saw is over. */
export function SignedOutStop() {
  const [key, setKey] = useState(stopKey);

  useEffect(() => {
    let isWanted = true;
    async function ask() {
      if (!key || !isWanted) return;
      const path = `/stop?${new URLSearchParams({ key })}`;
      const answer = await requestJson<{ running: boolean }>("GET", path).catch(() => undefined);
      if (answer?.running !== false) return void setTimeout(ask, PERIOD_MS);
      if (stopKey() === key) stopKeyKeep(null);
      setKey(stopKey());
    }
    ask();
    return () => {
      isWanted = false;
    };
  }, [key]);

  if (!key) return null;
  return (
    <StopBar onStop={() => stationStop(key)}>
      <p class="lead">{text.access.stillRunning}</p>
    </StopBar>
  );
}
