import { text } from "../messages";
import { Mark } from "../ui/Mark";

/** Veils what may no longer be true. Stop stays above it, in case only the events are cut off. */
export function ConnectionLost() {
  return (
    <div class="veil">
      <div class="banner tone-fault" role="alert">
        <Mark of="error" />
        <div>
          <h1 class="headline">{text.connection.lost}</h1>
          <p>{text.connection.lostHint}</p>
        </div>
      </div>
    </div>
  );
}
