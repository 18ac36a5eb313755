import { useEffect, useState } from "preact/hooks";
import { API, UNIDENTIFIED } from "./client";
import type { Station } from "./types";

// The daemon pings after 5 quiet seconds. A pulled cable raises no error, only silence.
const SILENCE_MS = 12_000;
const RETRY_MS = 1000;

/** The station as last heard of, and whether the connection to it has been lost since. */
export function useStation() {
  const [station, setStation] = useState<Station | null>(null);
  const [lost, setLost] = useState(false);

  useEffect(() => {
    let events: EventSource;
    let timer: number;

    function schedule(action: () => void, delay: number) {
      clearTimeout(timer);
      timer = setTimeout(action, delay);
    }

    // EventSource gives up for good after an HTTP error, so the retrying is done here.
    function drop() {
      events.close();
      dispatchEvent(new Event(UNIDENTIFIED));
      setLost(true);
      schedule(connect, RETRY_MS);
    }

    function connect() {
      events = new EventSource(`${API}/events`);
      events.addEventListener("error", drop);
      events.addEventListener("ping", () => schedule(drop, SILENCE_MS));
      events.addEventListener("station", (event) => {
        setStation(JSON.parse(event.data));
        setLost(false);
        schedule(drop, SILENCE_MS);
      });
      schedule(drop, SILENCE_MS);
    }

    connect();
    return () => {
      events.close();
      clearTimeout(timer);
    };
  }, []);

  return { station, lost };
}
