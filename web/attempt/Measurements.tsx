import type { Measurement, MeasurementSpec } from "../api/types";
import { text } from "../messages";
import { formatMeasured, formatNumber } from "../messages/format";
import { Mark } from "../ui/Mark";

const words = text.measurements;

/** A row for each of `specs`, filled in once it has been taken. */
export function Measurements({ specs, taken }: { specs: MeasurementSpec[]; taken: Measurement[] }) {
  return (
    <table class="measurements">
      <thead>
        <tr class="label">
          <th colSpan={2}>{words.title}</th>
          <th>{words.value}</th>
          <td />
          <th>{words.limit}</th>
        </tr>
      </thead>
      <tbody>
        {specs.map((spec) => (
          <Row key={spec.name} spec={spec} result={taken.find(({ name }) => name === spec.name)} />
        ))}
      </tbody>
    </table>
  );
}

function Row({ spec, result }: { spec: MeasurementSpec; result?: Measurement }) {
  const { low, high } = result ?? spec;
  const value = result?.value ?? null;
  return (
    <tr class={result?.verdict ?? "pending"}>
      <td>{result && <Mark of={result.verdict} label={words.verdicts[result.verdict]} />}</td>
      <th scope="row">{spec.title}</th>
      <td class="value">{value === null ? words.pending : formatMeasured(value, [low, high])}</td>
      <td class="symbol">{spec.unit.replace(/m2$/, "m²")}</td>
      <td class="limit">{limitText(low, high)}</td>
    </tr>
  );
}

function limitText(low: number | null, high: number | null): string {
  const exact = (limit: number) => formatNumber(limit, 9);
  if (low === null) return high === null ? "" : words.atMost(exact(high));
  return high === null ? words.atLeast(exact(low)) : words.between(exact(low), exact(high));
}
