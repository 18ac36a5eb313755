import { useEffect, useRef, useState } from "preact/hooks";
import { text } from "../messages";

interface Props {
  onTake: (video: HTMLVideoElement) => void;
  onFail: () => void;
}

/** The camera's live picture, which is also its shutter. The camera is on only while this shows. */
export function Camera({ onTake, onFail }: Props) {
  const video = useRef<HTMLVideoElement>(null);
  const shutter = useRef<HTMLButtonElement>(null);
  const [isLive, setLive] = useState(false);

  useEffect(() => {
    const opening = navigator.mediaDevices.getUserMedia({
      video: { facingMode: "environment", width: { ideal: 1600 } },
    });
    opening.then((stream) => {
      if (video.current) video.current.srcObject = stream;
    }, onFail);
    return () => void opening.then(streamStop, () => {});
  }, []);

  useEffect(() => {
    if (isLive) shutter.current?.focus();
  }, [isLive]);

  return (
    <button
      ref={shutter}
      type="button"
      class="camera"
      disabled={!isLive}
      onClick={() => video.current && onTake(video.current)}
    >
      <video ref={video} autoplay muted playsInline onPlaying={() => setLive(true)} />
      {text.photo.take}
    </button>
  );
}

function streamStop(stream: MediaStream) {
  for (const track of stream.getTracks()) track.stop();
}
