import { FilePlus, FileText, FolderOpen, Sprout } from "lucide-react";
import { useState } from "react";
import logo from "../../../../resources/icon.svg";
import { usePreferences } from "../../state/preferences.ts";
import { createProject, openProject } from "../../state/project.ts";
import { useRecentProjects } from "../../state/recent-projects.ts";
import { attempt, Button, Notice, Progress } from "../../ui/index.ts";
import { START_COMMANDS } from "../shell/commands.ts";
import { showDialog } from "../shell/dialogs.ts";
import { PreferencesButton } from "../shell/PreferencesButton.tsx";
import { chooseProject } from "../shell/project-actions.ts";
import { useShortcuts } from "../shell/use-commands.ts";
import { FarmSection } from "./FarmSection.tsx";
import "./start.css";

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

export function StartScreen() {
  const version = usePreferences((state) => state.version);
  const { value: library, error } = useRecentProjects();
  const [opening, setOpening] = useState(false);
  useShortcuts(START_COMMANDS);

  async function open(action: () => Promise<unknown>) {
    if (opening) return;
    setOpening(true);
    await attempt(action);
    setOpening(false);
  }

  return (
    <main className="start">
      <div className="start-corner">
        <Button variant="quiet" onClick={() => showDialog("glossary")}>
          Glossary
        </Button>
        <PreferencesButton />
      </div>
      <div className="start-content">
        <div className="start-intro">
          <div className="row">
            <img src={logo} alt="" />
            <h1>Loamlink</h1>
            <small className="muted">{version}</small>
          </div>
          <p>See which buried sensors will get through, before you dig.</p>
          <div className="stack">
            <Button
              size="large"
              variant="primary"
              autoFocus
              icon={Sprout}
              onClick={() => open(() => createProject({ example: true }))}
            >
              Open the example farm
            </Button>
            <Button size="large" icon={FilePlus} onClick={() => showDialog("newProject")}>
              New project
            </Button>
            <Button size="large" icon={FolderOpen} onClick={() => attempt(chooseProject)}>
              Open a project
            </Button>
          </div>
          <small className="muted">
            Or drop field boundaries, a table of nodes or a project anywhere here.
          </small>
          {opening && (
            <div className="delayed">
              <Progress label="Opening" />
            </div>
          )}
        </div>
        <section className="start-recent" aria-labelledby="recent-title">
          <h2 id="recent-title">Recent projects</h2>
          {error && <Notice severity="error">{error}</Notice>}
          {library?.projects.length === 0 && (
            <p className="muted">None yet. New projects are kept in {library.folder}</p>
          )}
          <ul>
            {library?.projects.map(({ path, name, title, modifiedMs }) => (
              <li key={path}>
                <button type="button" className="list-row" onClick={() => open(() => openProject(path))}>
                  <FileText aria-hidden />
                  <span className="grow">
                    <strong className="truncate">{title === name ? name : `${title} (${name})`}</strong>
                    <small className="truncate muted">{path}</small>
                  </span>
                  <small className="muted">{dates.format(modifiedMs)}</small>
                </button>
              </li>
            ))}
          </ul>
        </section>
      </div>
      <FarmSection />
    </main>
  );
}
