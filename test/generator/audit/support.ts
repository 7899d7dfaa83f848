import { relative } from "node:path";
import { expect } from "vitest";
import { audit } from "../../../generator/audit";
import { oncePerTopic } from "../../../generator/audit/findings";
import { analyze } from "../../../generator/generate";
import { brokerFiles } from "../../../generator/load/broker-files";
import { resolveOptions } from "../../../generator/load/generate-options";
import { createProject } from "../../support/project";

/** Audits a project's `services` folder in this process. */
export function auditOf(project, inputs = ["services"]) {
  const report = analyze(resolveOptions({ inputs, cwd: project.root }), audit, { otherRoots: brokerFiles });
  const findings = oncePerTopic(report.findings).map(({ place, node, ...finding }) => ({
    ...finding,
    ...place,
    file: relative(project.root, place.file),
  }));
  return { ...report, findings };
}

/** What the sources expect, each as a comment such as `// error unknown-action` at the end of a line. */
export function expectedIn(files) {
  return Object.entries(files)
    .flatMap(([file, text]) =>
      String(text)
        .split("\n")
        .flatMap((line, index) =>
          [...line.matchAll(/\/\/ ((?:error|warning) [a-z-]+)/g)].map(([, label]) => ({
            file,
            line: index + 1,
            label,
          })),
        ),
    )
    .map((each) => located(files, each, each.label))
    .sort();
}

export function foundIn(files, { findings }) {
  return findings.map((each) => located(files, each, `${each.severity} ${each.code}`)).sort();
}

function located(files, { file, line }, label) {
  const source = String(files[file])
    .split("\n")
    [line - 1]?.replace(/\/\/.*/, "")
    .trim();
  return `${file}:${line} ${source} => ${label}`;
}

export const messagesOf = ({ findings }) => findings.map(({ message }) => message).join("\n");

/** Audits a new project, and expects exactly the findings that its comments name. */
export function check(files, options, inputs) {
  const report = auditOf(createProject(files, options), inputs);
  expect(foundIn(files, report)).toEqual(expectedIn(files));
  return report;
}
