import { useLayoutEffect, useRef } from "preact/hooks";
import { type Picture, pictureLevels } from "./picture";

// A speck is drawn this share of the picture's width, however small it really is.
const SPECK_SIZE = 1 / 130;

/** The simulated panel, with its specks enlarged so that they survive any scaling. */
export function PictureCanvas({ picture }: { picture: Picture }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = picture.bitmap;

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    context.drawImage(picture.bitmap, 0, 0);
    const size = Math.max(1, width * SPECK_SIZE);
    for (const speck of picture.specks) {
      context.fillStyle = `rgb(${pictureLevels(picture, speck).join()})`;
      context.fillRect(speck.column - 0.5 - size / 2, speck.row - 0.5 - size / 2, size, size);
    }
  }, [picture]);

  return <canvas ref={canvas} width={width} height={height} />;
}
