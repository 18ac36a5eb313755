import { useState } from "preact/hooks";
import type { Attempt, Screen } from "../api/types";
import { text } from "../messages";
import { Magnifier } from "../simulator/Magnifier";
import { PictureCanvas } from "../simulator/PictureCanvas";
import { pictureSnap } from "../simulator/picture";
import { usePicture } from "../simulator/usePicture";
import { Problem } from "../ui/Problem";
import { type Aim, type Pixel, pixelNear, pointerShare, screenSize } from "./geometry";
import { Markers } from "./Markers";
import "./map.css";

// A tap this near to a simulated speck means the speck. A share of the map's width.
const SNAP_REACH = 1 / 40;

interface Props {
  attempt: Attempt;
  screen: Screen;
  simulated: boolean;
  aim?: Aim;
  /** Without it the map is only looked at. */
  onAim?: (aim: Aim) => void;
}

/** The active area with its findings. On the simulated bench it is the panel itself. */
export function PanelMap({ attempt, screen, simulated, aim, onAim }: Props) {
  const { picture, problem, stale } = usePicture(attempt, simulated);
  const [hovered, setHovered] = useState<Pixel>();
  const { width, height } = screenSize(screen);
  const magnified = aim ?? hovered;

  function pixelUnder(event: MouseEvent): Pixel {
    const { x, y } = pointerShare(event);
    const pixel = pixelNear(screen, x * width, y * height);
    return picture ? pictureSnap(picture, pixel, screen.columns * SNAP_REACH) : pixel;
  }

  return (
    <div class="map-frame">
      <div class={simulated ? "map" : "map map-ruled"} style={{ "--aspect": width / height }}>
        <button
          type="button"
          class="map-surface"
          aria-label={text.map.label}
          aria-busy={stale}
          tabIndex={-1}
          disabled={!onAim}
          onClick={(event) => onAim?.(pixelUnder(event))}
          onPointerMove={(event) => setHovered(pixelUnder(event))}
          onPointerLeave={() => setHovered(undefined)}
        >
          {picture && <PictureCanvas picture={picture} />}
        </button>
        <Markers screen={screen} findings={attempt.findings} aim={aim} />
        {onAim && picture && magnified && (
          <Magnifier picture={picture} screen={screen} aim={magnified} onAim={aim && onAim} />
        )}
        <Problem message={problem} />
      </div>
    </div>
  );
}
