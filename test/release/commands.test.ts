import { expect, it } from "vitest";
import { record, recorded, RECORDING, run, runOk } from "./release.ts";

/** Reads a command's arguments, flags and subcommands from its help. Placeholders lose their names. */
function parseHelp(help: string) {
  const section = (title: string) => help.split(`\n${title}:\n`)[1]?.split("\n\n")[0] ?? "";
  const flags = [...section("Options").matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)].flatMap(
    ([, short, long, value]) => [short, long].filter(Boolean).map((flag) => (value ? `${flag} <>` : flag)),
  );
  const usage = help.split("\n")[0].replace(/ \[(options|command)\]/g, "");
  return {
    arguments: (usage.match(/[<[][^>\]]+[>\]]/g) ?? []).map((text) => text.replace(/[\w-]+/, "")),
    flags,
    commands: [...section("Commands").matchAll(/^ {2}([a-z-]+)/gm)].map(([, name]) => name),
  };
}

/** Records a command and those below it. A flag with fixed choices lists them when it is given a wrong one. */
function recordCommand(words: string[]) {
  const help = parseHelp(runOk([...words, "--help"]));
  const choices = {};
  for (const flag of help.flags.filter((text) => /^--.* <>$/.test(text)).map((text) => text.slice(0, -3))) {
    const listed = /must be one of (.*)\./.exec(run([...words, flag, "?", "--help"]).stderr);
    if (listed) choices[flag] = listed[1].split(", ");
  }
  const below = help.commands
    .filter((name) => name !== "help")
    .map((name) => recordCommand([...words, name]));
  return Object.assign({ [["loamlink", ...words].join(" ")]: { ...help, choices } }, ...below);
}

if (RECORDING) record("commands.json", recordCommand([]));

it.each(recorded("commands.json"))("$key keeps the arguments, flags and choices of $version", (entry) => {
  const { key: name, value: released } = entry;
  const words = name.split(" ").slice(1);
  // Each value is checked as it is read, before the help is shown.
  const everyChoice = Object.entries(released.choices).flatMap(([flag, values]) =>
    values.flatMap((value) => [flag, value]),
  );
  const help = runOk([...words, ...everyChoice, "--help"]);
  expect(help).toContain(`Usage: ${name} `);
  const current = parseHelp(help);
  expect(current.flags).toEqual(expect.arrayContaining(released.flags));
  expect(current.commands).toEqual(expect.arrayContaining(released.commands));

  expect(current.arguments.length).toBeGreaterThanOrEqual(released.arguments.length);
  for (const [index, argument] of current.arguments.entries()) {
    // An argument may become optional or repeatable, and a new one must be optional.
    const before = released.arguments[index] ?? "[]";
    expect(argument).toMatch(
      new RegExp(`^${before[0] === "[" ? "\\[" : "."}${before.length > 2 ? "\\." : ""}`),
    );
  }
});

it("checks a choice before it shows the help, as the test above assumes", () => {
  expect(run(["link", "--model", "none", "--help"]).status).toBe(2);
});
