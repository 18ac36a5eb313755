import { useResource } from "../api/useResource";
import { qaHref, queryString, type Route } from "../base/route";
import { text } from "../messages";
import { Loaded } from "./parts";
import { type Column, Table } from "./Table";

const PAGE_ROWS = 25;

interface Props<Row> {
  route: Route;
  /** It is asked with the route's query, and answers with the rows under `list`. */
  path: string;
  list: string;
  /** The parameter that asks for the rows that follow a row, and that row's value for it. */
  cursor: [string, (row: Row) => string | number];
  label: string;
  columns: Column<Row>[];
  empty: string;
}

/** One page of a long list. It asks for a row too many, to learn whether another page follows. */
export function Paged<Row>({ route, path, list, cursor: [name, place], ...table }: Props<Row>) {
  const resource = useResource<Record<string, Row[]>>(
    path + queryString({ ...route.query, limit: PAGE_ROWS + 1 }),
  );
  const link = (value: string | number, title: string) => (
    <a class="button" href={qaHref(route.page, route.item, { ...route.query, [name]: `${value}` })}>
      {title}
    </a>
  );
  const rows = resource.data?.[list] ?? [];
  const last = rows.length > PAGE_ROWS && rows[PAGE_ROWS - 1];

  return (
    <>
      <Loaded resource={resource}>
        {() => <Table rows={rows.slice(0, PAGE_ROWS)} {...table} />}
      </Loaded>
      {(last || route.query[name]) && (
        <div class="actions">
          {route.query[name] && link("", text.qa.firstPage)}
          {last && link(place(last), text.qa.nextPage)}
        </div>
      )}
    </>
  );
}
