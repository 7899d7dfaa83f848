import { createHash } from "node:crypto";
import type { Member, Origin, Value } from "../evaluate/value";
import { valuesIn } from "../evaluate/value-queries";
import type { ts } from "../load/compiler";
import type { ServiceDefinition } from "../services/definitions";

/** What a service was built from. */
export interface Footprint {
  /** Changes whenever any evaluated part of the service does. */
  digest: string;
  files: Set<string>;
  /** Its actions, events and channels. */
  names: string[];
}

export function footprintOf(service: ServiceDefinition): Footprint {
  const parts: unknown[] = [service.fullName, service.prefix, service.open];
  const files = new Set<string>();
  const noteNode = (node: ts.Node) => {
    const { fileName } = node.getSourceFile();
    files.add(fileName);
    parts.push(node.pos, files.size);
  };
  const scopes = new Set<Origin["scope"]>();
  const values = new Set<Value>([service.settings]);
  const add = (members: (Member | undefined)[]) => {
    for (const each of members) if (each) values.add(each.value);
  };
  noteNode(service.node);
  parts.push([...service.methods.keys(), ...service.emits.keys()]);
  add([...service.methods.values(), ...service.emits.values()]);
  for (const each of [...service.actions, ...service.listeners, ...service.consumers]) {
    parts.push(each.name);
    each.declarations.forEach(noteNode);
    values.add(each.options);
    add([each.handler, ...each.params]);
    for (const hook of "after" in each ? [...each.after, ...each.errorHandlers] : []) values.add(hook);
  }
  for (const value of values) {
    noteNode(value.node);
    scopes.add(value.scope);
    parts.push(
      value.kind === "primitive"
        ? value.value
        : value.kind === "object"
          ? [...value.members.keys()]
          : value.kind,
    );
    for (const part of valuesIn(value)) values.add(part);
  }
  for (const scope of scopes) for (const { call } of scope?.calls() ?? []) if (call) noteNode(call.node);
  return {
    digest: createHash("sha1")
      .update(JSON.stringify([parts, [...files]]))
      .digest("base64"),
    files,
    names: [...service.actions, ...service.listeners, ...service.consumers]
      .map(({ name }) => name)
      .concat([...service.emits.keys()]),
  };
}
