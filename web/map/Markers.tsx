import type { Finding, Screen } from "../api/types";
import { type Pixel, pixelCentre, pixelNear, screenSize } from "../ui/geometry";

interface Props {
  screen: Screen;
  findings: Finding[];
  aim?: Pixel;
}

/** A ring around each finding that has a place, numbered as in the list, and a sight on the aim. */
export function Markers({ screen, findings, aim }: Props) {
  function position(pixel: Pixel) {
    const { x_mm, y_mm } = pixelCentre(screen, pixel);
    const { width, height } = screenSize(screen);
    return { left: `${(100 * x_mm) / width}%`, top: `${(100 * y_mm) / height}%` };
  }

  return (
    <div class="markers" aria-hidden="true">
      {findings.map(
        ({ id, x_mm, y_mm }, index) =>
          x_mm !== null &&
          y_mm !== null && (
            <span key={id} class="marker" style={position(pixelNear(screen, x_mm, y_mm))}>
              <span class="number">{index + 1}</span>
            </span>
          ),
      )}
      {aim && <span class="marker marker-aim" style={position(aim)} />}
    </div>
  );
}
