import { useEffect, useState } from "preact/hooks";
import { text } from "../messages";
import { Mark } from "../ui/Mark";
import { useScanner } from "../ui/useScanner";

const SHOWN_MS = 8000;

/** Stands in for the scan field while no unit can start, and says that a scan was ignored. */
export function StrayScan({ why }: { why: string }) {
  const [scan, setScan] = useState<{ serial: string }>();
  useScanner((serial) => setScan({ serial }));
  useEffect(() => {
    const timer = setTimeout(() => setScan(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [scan]);

  if (!scan) return null;
  return (
    <p class="stray-scan" role="alert">
      <Mark of="undecided" />
      <strong class="clip">{text.scan.ignored(scan.serial)}</strong>
      <span>{why}</span>
    </p>
  );
}
