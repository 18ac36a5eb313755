import { useEffect } from "preact/hooks";
import { text } from "../../messages";
import { Facts, Loaded, Outcome, Section, Time } from "../parts";
import { useRecord } from "../useRecord";

const words = text.records.central;
const REFRESH_MS = 2000;
const MARKS = { starting: "running", ok: "pass", failing: "error" } as const;

interface Status {
  state: "off" | keyof typeof MARKS;
  server: string | null;
  backlog_units: number;
  backlog_records: number;
  reached_at: string | null;
  last_error: string | null;
  last_error_at: string | null;
}

function StatusFacts({ status }: { status: Status }) {
  if (status.state === "off") return <p class="soft">{words.states.off}</p>;
  return (
    <>
      <Facts
        facts={[
          [words.state, <Outcome of={MARKS[status.state]} word={words.states[status.state]} />],
          [words.backlogUnits, status.backlog_units],
          [words.backlogRecords, status.backlog_records],
          [words.reached, status.reached_at && <Time at={status.reached_at} />],
          [words.server, status.server],
        ]}
      />
      {status.last_error_at && (
        <p class={status.state === "failing" ? "" : "soft"}>
          <strong>
            {words.lastError} <Time at={status.last_error_at} />
          </strong>
          <br />
          {status.last_error}
        </p>
      )}
    </>
  );
}

/** The backlog and the last error. They are not in the station's events, so it asks for them. */
export function Forwarding() {
  const [resource, refresh] = useRecord<Status>("/central");

  useEffect(() => {
    const timer = setTimeout(refresh, REFRESH_MS);
    return () => clearTimeout(timer);
  }, [resource]);

  return (
    <Section title={words.title}>
      <Loaded resource={resource}>{(status) => <StatusFacts status={status} />}</Loaded>
    </Section>
  );
}
