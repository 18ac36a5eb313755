import { useMay } from "./access/session";
import { OperatorPage } from "./operator/OperatorPage";
import { QaShell } from "./qa/QaShell";
import { useRoute } from "./qa/route";

export function App() {
  const route = useRoute();
  const may = useMay();
  return route && may("qa") ? <QaShell route={route} /> : <OperatorPage />;
}
