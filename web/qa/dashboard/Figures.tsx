import { useResource } from "../../api/useResource";
import { type Query, queryString } from "../../base/route";
import { text } from "../../messages";
import { Select } from "../../ui/Select";
import { Loaded, Section } from "../parts";
import { ControlCharts } from "./ControlCharts";
import { Headlines, Streaks } from "./Headlines";
import { HeatMap } from "./HeatMap";
import { Histogram } from "./Histogram";
import { OcCurve } from "./OcCurve";
import { Pareto } from "./Pareto";
import { Severities } from "./Severities";
import type { Dashboard, MeasuredProfile, MeasurementSpec, Series } from "./types";
import { YieldChart } from "./YieldChart";
import { YieldTrend } from "./YieldTrend";

const words = text.dashboard;

interface Props {
  filter: Query;
  dashboard: Dashboard;
  /** The name of the measurement that was chosen, if any. */
  chosen: string;
  onChoose: (name: string) => void;
}

/** The chosen one, or else the one that failed most often, or else the first with a limit. */
function measurementFor({ chosen, dashboard }: Props, all: MeasurementSpec[]) {
  const worst = dashboard.defects.find(({ origin }) => origin === "measurement")?.name;
  return (
    all.find(({ name }) => name === chosen) ??
    all.find(({ name }) => name === worst) ??
    all.find(({ low, high }) => low !== null || high !== null) ??
    all[0]
  );
}

function Cards({ profile, ...props }: Props & { profile: MeasuredProfile }) {
  const { filter, dashboard, onChoose } = props;
  const {
    name = "none",
    title = "",
    unit = "",
  } = measurementFor(props, profile.measurements) ?? {};
  const series = useResource<Series>(`/dashboard/measurement${queryString({ ...filter, name })}`);
  const options = Object.fromEntries(profile.measurements.map((spec) => [spec.name, spec.title]));
  return (
    <>
      <Headlines dashboard={dashboard} measurement={title} series={series.data} />
      <Streaks streaks={dashboard.streaks} />
      <div class="dashboard-row thirds">
        {dashboard.more_lots ? (
          <YieldTrend periods={dashboard.periods} />
        ) : (
          <YieldChart dashboard={dashboard} />
        )}
        <Pareto defects={dashboard.defects} profile={profile} />
        <HeatMap dashboard={dashboard} screen={profile.screen} />
      </div>
      {series.data?.more_units && (
        <p class="soft">{words.newestUnits(series.data.points.length)}</p>
      )}
      <div class="dashboard-row process">
        <Section
          title={words.control.title}
          actions={
            <Select
              label={text.records.units.measurement}
              options={options}
              value={name}
              onValue={onChoose}
            />
          }
        >
          <Loaded resource={series}>
            {(data) => <ControlCharts series={data} lots={dashboard.lots} />}
          </Loaded>
        </Section>
        {series.data?.points[0] && <Histogram series={series.data} unit={unit} />}
      </div>
      {dashboard.more_lots && <p class="soft">{words.newestLots(dashboard.lots.length)}</p>}
      <div class="dashboard-row halves">
        <Severities lots={dashboard.lots} />
        <OcCurve lots={dashboard.lots} />
      </div>
    </>
  );
}

/** Titles and the screen's size come from the newest lot's profile. */
export function Figures(props: Props) {
  const profile = useResource<MeasuredProfile>(`/lots/${props.dashboard.lots.at(-1)?.id}/profile`);
  return <Loaded resource={profile}>{(data) => <Cards {...props} profile={data} />}</Loaded>;
}
