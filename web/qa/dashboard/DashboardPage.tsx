import { useState } from "preact/hooks";
import { useResource } from "../../api/useResource";
import type { PageProps } from "../../base/route";
import { type Query, queryString } from "../../base/route";
import { text } from "../../messages";
import { type Filter, Filters } from "../Filters";
import { Heading, Loaded } from "../parts";
import { Figures } from "./Figures";
import type { Dashboard, Source } from "./types";
import "./dashboard.css";

const words = text.dashboard;

const optionsOf = (names: (string | null)[]) =>
  Object.fromEntries(names.flatMap((name) => (name ? [[name, name]] : [])));

/** Fills in what the address leaves open: real lots if there are any, and the newest one's panel. */
function settle(query: Query, all: Source[]) {
  const asked = all.filter(({ simulated }) => simulated === (query.simulated === "true"));
  const sources = asked.length > 0 ? asked : all;
  const panel = query.panel || (sources[0]?.panel ?? "");
  const { supplier = "", from = "", to = "" } = query;
  const suppliers = sources.filter((source) => source.panel === panel).map((s) => s.supplier);
  const filters: Filter[] = [
    {
      name: "panel",
      label: text.lot.panel,
      options: optionsOf([...sources.map((source) => source.panel), panel]),
    },
    {
      name: "supplier",
      label: text.lot.supplier,
      options: { "": text.qa.any, ...optionsOf([...suppliers, supplier]) },
    },
    { name: "from", label: words.from, type: "date" },
    { name: "to", label: words.to, type: "date" },
  ];
  if (sources.length < all.length)
    filters.unshift({ name: "simulated", label: words.bench, options: words.benches });
  return { filters, filter: { panel, supplier, from, to, simulated: `${sources[0]?.simulated}` } };
}

function Filtered({ route, sources }: PageProps & { sources: Source[] }) {
  const { filters, filter } = settle(route.query, sources);
  const dashboard = useResource<Dashboard>(`/dashboard${queryString(filter)}`);
  const [chosen, choose] = useState("");
  return (
    <div class="dashboard stack">
      <div class="dashboard-top">
        <div>
          <h1 class="title">{words.title}</h1>
          {filter.simulated === "true" && <b class="dashboard-simulated">{words.simulated}</b>}
        </div>
        <Filters route={{ ...route, query: filter }} filters={filters} />
      </div>
      <Loaded resource={dashboard}>
        {(data) =>
          data.yield.tested === 0 ? (
            <p class="card soft">{words.noMatch}</p>
          ) : (
            <Figures filter={filter} dashboard={data} chosen={chosen} onChoose={choose} />
          )
        }
      </Loaded>
    </div>
  );
}

export function DashboardPage({ route }: PageProps) {
  const resource = useResource<{ sources: Source[] }>("/dashboard/sources");
  if (resource.data?.sources[0]) return <Filtered route={route} sources={resource.data.sources} />;
  return (
    <>
      <Heading title={words.title} />
      <Loaded resource={resource}>{() => <p class="card soft">{text.lot.none}</p>}</Loaded>
    </>
  );
}
