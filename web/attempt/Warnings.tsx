import type { Attempt } from "../api/types";

export function Warnings({ attempt }: { attempt: Attempt }) {
  return (
    <>
      {attempt.warnings.map((warning) => (
        <p key={warning} class="notice tone-open">
          {warning}
        </p>
      ))}
    </>
  );
}
