import { Mark } from "./Mark";

/** Why a request failed. Shows nothing if it did not. */
export function Problem({ message }: { message?: string | null }) {
  if (!message) return null;
  return (
    <p class="notice tone-bad" role="alert">
      <Mark of="fail" />
      {message}
    </p>
  );
}
