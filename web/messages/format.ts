import { text } from ".";

export function formatNumber(value: number, decimals = 3): string {
  return value.toLocaleString(text.locale, { maximumFractionDigits: decimals, useGrouping: false });
}

/** About four digits, and more where rounding would put the value on a limit that it is not on. */
export function formatMeasured(value: number, limits: (number | null)[]): string {
  const size = Math.abs(value);
  let decimals = size >= 100 ? 1 : size >= 1 ? 2 : 3;
  const misleads = (shown: number) =>
    limits.some((limit) => limit !== null && Math.sign(shown - limit) !== Math.sign(value - limit));
  while (decimals < 9 && misleads(Number(value.toFixed(decimals)))) decimals++;
  return value.toLocaleString(text.locale, {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    useGrouping: false,
  });
}

const SYMBOLS: Record<string, string> = { "cd/m2": "cd/m²", deg: "°", C: "°C" };

export const formatUnit = (unit: string) => SYMBOLS[unit] ?? unit;

/** A space stands before every unit but the degree of an angle. */
export const formatAmount = (amount: string, unit: string) =>
  amount + (unit === "deg" ? "" : " ") + formatUnit(unit);

export function formatLimits(low: number | null, high: number | null): string {
  const { atMost, atLeast, between } = text.measurements;
  const exact = (limit: number) => formatNumber(limit, 9);
  if (low === null) return high === null ? "" : atMost(exact(high));
  return high === null ? atLeast(exact(low)) : between(exact(low), exact(high));
}

/** Those of the parts that are there, in one line. */
export function formatList(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
