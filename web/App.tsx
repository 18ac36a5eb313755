import { OperatorPage } from "./operator/OperatorPage";
import { QaShell } from "./qa/QaShell";
import { useRoute } from "./qa/route";

export function App() {
  const route = useRoute();
  return route ? <QaShell route={route} /> : <OperatorPage />;
}
