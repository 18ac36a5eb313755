import { useEffect, useState } from "preact/hooks";

const PREFIX = "#/qa";

export type Query = Record<string, string>;

/** `#/qa/PAGE/ITEM?QUERY`. Filters live in it, so that a view can be reloaded and passed on. */
export interface Route {
  page: string;
  item: string | null;
  query: Query;
}

export interface PageProps {
  route: Route;
}

/** "?a=1&b=2", without the values that are empty; "" if all are. */
export function queryString(query: Record<string, string | number | null | undefined>): string {
  const given = Object.entries(query).filter(([, value]) => (value ?? "") !== "");
  const encoded = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length > 0 ? `?${encoded}` : "";
}

export function qaHref(page: string, item?: string | number | null, query: Query = {}): string {
  return `${PREFIX}/${page}${item ? `/${encodeURIComponent(item)}` : ""}${queryString(query)}`;
}

/** Stays on the page, with this query in place of the present one. */
export function routeQuery(route: Route, query: Query) {
  location.hash = qaHref(route.page, route.item, query);
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function routeParse(hash: string): Route | null {
  const parts = /^#\/qa(?:\/([^/?]*)(?:\/([^?]*))?)?(?:\?(.*))?$/.exec(hash);
  if (!parts) return null;
  const [, page = "", item, query] = parts;
  return {
    page,
    item: item ? decoded(item) : null,
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

/** Null outside the QA pages. */
export function useRoute(): Route | null {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return routeParse(hash);
}
