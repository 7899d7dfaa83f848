import { basename, dirname } from "node:path";
import { absolute, ancestors, isDeclaration } from "../support/paths";
import { isTest } from "./inputs";
import type { Project } from "./project";

/** The files beside or above the services in which brokers get their options. They lead to the middlewares. */
export function brokerFiles({ disk, inputs }: Project): string[] {
  const folders = new Set<string>();
  for (const folder of new Set(inputs.map(dirname))) {
    const above = [...ancestors(folder)];
    const top =
      above.findLast((each) => disk.kind(absolute(each, "gen-types.json")) === "file") ??
      above.find((each) => disk.kind(absolute(each, "package.json")) === "file");
    for (const each of above.slice(0, top ? above.indexOf(top) + 1 : 2)) folders.add(each);
  }
  return [...folders].flatMap((folder) => {
    const { files } = disk.list(folder);
    return files
      .filter(
        (name) =>
          !isDeclaration(name) &&
          !isTest(name) &&
          !(/js$/.test(name) && files.includes(name.replace(/js$/, "ts"))),
      )
      .map((name) => absolute(folder, name))
      .filter(
        (file) =>
          /^moleculer\.config\.\w+$/.test(basename(file)) ||
          /new [\w.]*ServiceBroker\b/.test(disk.read(file) ?? ""),
      );
  });
}
