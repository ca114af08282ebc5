import type { SessionEvent } from "../../main/api/session.ts";
import { messagesOf } from "./api.ts";
import { loadPreferences } from "./preferences.ts";
import { sync, useProject } from "./project.ts";

const RETRY_MS = 2000;
/** A page that is closing loses its stream too, and is gone before it would alarm the other tabs. */
const CLOSING_MS = 300;
const EVENTS = "loamlink-events";

type News = SessionEvent | { type: "lost" };

const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Reads the backend's events for as long as the page lives, and connects again when they stop. */
async function readEvents(tell: (news: News) => void): Promise<never> {
  for (;;) {
    try {
      const response = await fetch("/api/events");
      if (response.ok) for await (const event of messagesOf<SessionEvent>(response)) tell(event);
    } catch {
      // A stream that breaks means the same as one that ends.
    }
    await wait(CLOSING_MS);
    tell({ type: "lost" });
    await wait(RETRY_MS);
  }
}

/** A fetch that fails needs no report: the events stop too. */
const catchUp = (version?: Parameters<typeof sync>[0]) => void sync(version).catch(() => {});

/**
 * Loads the preferences and the open project, then follows the backend: edits from the command line or another
 * tab, projects opened from outside, and the native menu's commands.
 */
export async function connect(onCommand: (id: string) => void): Promise<void> {
  await loadPreferences();

  /** A hidden tab would only calculate for nobody, so it catches up when it is shown. */
  let missed = false;
  function take(news: News) {
    useProject.setState({ connected: news.type !== "lost" });
    if (news.type === "command") onCommand(news.id);
    if (news.type !== "revision") return;
    if (document.hidden) missed = true;
    else catchUp(news);
  }
  document.addEventListener("visibilitychange", () => {
    if (missed && !document.hidden) catchUp();
    missed &&= document.hidden;
  });

  // A stream for each tab would use up the browser's six connections. The tab that holds the lock reads for all.
  const channel = new BroadcastChannel(EVENTS);
  channel.addEventListener("message", ({ data }) => take(data));
  await sync().catch((error) => {
    channel.close();
    throw error;
  });
  void navigator.locks.request(EVENTS, () =>
    readEvents((news) => {
      // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a channel has no target origin
      channel.postMessage(news);
      take(news);
    }),
  );
}
