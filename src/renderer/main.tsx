import "./ui/kit.css";
import "./panels/shell/shell.css";
import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { runMenuCommand } from "./panels/shell/menu-commands.ts";
import { connect } from "./state/connection.ts";
import { followProject } from "./state/follow-project.ts";
import { useProject } from "./state/project.ts";
import { followTheme } from "./state/theme.ts";
import { guardClicks } from "./ui/click-guards.ts";

const RETRY_MS = 2000;

async function keepConnecting(): Promise<void> {
  try {
    await connect(runMenuCommand);
  } catch {
    useProject.setState({ connected: false });
    setTimeout(() => void keepConnecting(), RETRY_MS);
  }
}

guardClicks();
followTheme();
followProject();
void keepConnecting().then(() => createRoot(document.getElementById("root")!).render(<App />));
