import { render } from "preact";
import "./style/theme.css";

render(<h1>paneld</h1>, document.body);
