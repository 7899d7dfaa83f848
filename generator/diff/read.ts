import { structuralReader } from "../checker/shapes/structural";
import { findUnresolvedBase, isErrorType } from "../checker/unresolved";
import type { Choices } from "../contracts/model";
import type { Declarations, Shape } from "../contracts/shape";
import { keyword, objectOf } from "../contracts/shape-builders";
import { acceptsEmptyObject } from "../contracts/shape-queries";
import { ts } from "../load/compiler";
import { placeOf } from "../load/syntax";
import { fail, type Warn } from "../support/diagnostics";
import { findMapping } from "./mappings";
import { normalize, withoutUndefined } from "./normalize";
import type { Source } from "./source";

export interface Action extends Choices {
  params: Shape;
  mayOmitParams: boolean;
  result: Shape;
  /** By path. Absent where the file records none, as a hand-written one. */
  checks?: Map<string, string[]>;
}

/** A file's contracts, by structure alone. The other actions of an open service go by the name `service.*`. */
export interface Contracts {
  actions: Map<string, Action>;
  events: Map<string, Shape>;
  channels: Map<string, Shape>;
  declarations: Declarations;
}

const untyped: Action = { params: keyword("any"), mayOmitParams: true, result: keyword("any") };

/** `side` keeps the declarations of the two files apart. */
export function readContracts(source: Source, side: "old" | "new", warn: Warn): Contracts {
  const { label, project, program, file } = source;
  const shapeReader = structuralReader(project, program);
  const { checker } = shapeReader;
  const [services, events] = [findMapping(source, "ActionsMapping"), findMapping(source, "EventsMapping")];
  const channels = findMapping(source, "ChannelsMapping");
  if (!services && !events && !channels)
    fail(
      "bad-contracts",
      `${label} declares neither ActionsMapping nor EventsMapping. Name a contracts file.`,
    );

  const placeFor = (symbol: ts.Symbol) =>
    source.ref ? undefined : placeOf(symbol.declarations?.[0] ?? file);
  const unresolved = (subject: string, at: ts.Symbol, what = "has a type that does not resolve") =>
    fail(
      "unresolved-type",
      `${subject} in ${label} ${what.replace(/, so .*/, "")}, so it cannot be compared. Install the missing package or mend the import; for an old version, use <git-ref>:<path> or a --standalone file.`,
      placeFor(at),
    );
  let reads = 0;
  const read = (type: ts.Type, subject: string, at: ts.Symbol) => {
    const { shape, problems } = shapeReader.read(type, `#${reads++}`);
    for (const { code, message } of problems) {
      if (code === "unresolved-type") unresolved(subject, at, message);
      warn(code, `${subject} in ${label} ${message}.`, placeFor(at));
    }
    return normalize(shape, side);
  };
  const readAction = (name: string, type: ts.Type, at: ts.Symbol): Action => {
    if (isErrorType(type)) unresolved(name, at);
    if (type.flags & ts.TypeFlags.Any) return untyped;
    const signatures = checker.getNonNullableType(type).getCallSignatures();
    if (signatures.length === 0)
      fail(
        "bad-contracts",
        `${name} in ${label} is not a function. Write it as (params: Params) => Result.`,
        placeFor(at),
      );
    const all = signatures.map((signature) => {
      const node = signature.parameters[0]?.valueDeclaration;
      const given = node && signature.getTypeParameterAtPosition(0);
      const returned = signature.getReturnType();
      const isOptional = !node || (ts.isParameter(node) && checker.isOptionalParameter(node));
      const params = given ? read(given, `The params type of ${name}`, at) : objectOf([]);
      return {
        params: isOptional ? withoutUndefined(params) : params,
        isOptional,
        result: read(checker.getAwaitedType(returned) ?? returned, `The result of ${name}`, at),
      };
    });
    // The last signature is the general one, by which every call is checked.
    const { params, isOptional, result } = all.at(-1) as (typeof all)[number];
    const population = checker.getPropertyOfType(type, "~population");
    return {
      params,
      mayOmitParams: isOptional,
      result,
      overloads: all.slice(0, -1),
      ...(population && {
        population: read(
          checker.getNonNullableType(checker.getTypeOfSymbol(population)),
          `The entity of ${name}`,
          at,
        ),
      }),
    };
  };

  const contracts: Contracts = {
    actions: new Map(),
    events: new Map(),
    channels: new Map(),
    declarations: {},
  };
  for (const service of services ?? []) {
    const type = checker.getTypeOfSymbol(service);
    const parts = type.isIntersection() ? type.types : [type];
    if (isErrorType(type) || parts.some((part) => findUnresolvedBase(checker, part.symbol?.declarations)))
      unresolved(`The service "${service.name}"`, service);
    const prefix = service.name && `${service.name}.`;
    const known = checker.getNonNullableType(type);
    for (const action of known.getProperties()) {
      const name = prefix + action.name;
      contracts.actions.set(name, readAction(name, checker.getTypeOfSymbol(action), action));
    }
    const others = type.flags & ts.TypeFlags.Any ? type : known.getStringIndexType();
    if (others) contracts.actions.set(`${prefix}*`, readAction(`${prefix}*`, others, service));
  }
  const recorded = findMapping(source, "ParamChecks");
  const checksByName = new Map(
    recorded?.map((each) => [each.name, checker.getTypeOfSymbol(each).getProperties()]),
  );
  for (const [name, action] of recorded ? contracts.actions : []) {
    const checks = (checksByName.get(name) ?? []).map((path): [string, string[]] => {
      const type = checker.getTypeOfSymbol(path);
      return [
        path.name,
        (type.isUnion() ? type.types : [type]).flatMap((each) => (each.isStringLiteral() ? each.value : [])),
      ];
    });
    contracts.actions.set(name, { ...action, checks: new Map(checks) });
  }
  for (const [entries = [], payloads] of [
    [events, contracts.events],
    [channels, contracts.channels],
  ] as const)
    for (const entry of entries)
      payloads.set(entry.name, read(checker.getTypeOfSymbol(entry), `The payload of "${entry.name}"`, entry));
  for (const [id, declaration] of Object.entries(shapeReader.declarations))
    contracts.declarations[`${side} ${id}`] = { ...declaration, shape: normalize(declaration.shape, side) };
  for (const action of contracts.actions.values())
    action.mayOmitParams ||= acceptsEmptyObject(action.params, contracts.declarations);
  return contracts;
}
