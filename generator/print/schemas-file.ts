import type { EventContract, Model, Overload } from "../contracts/model";
import { actionsOf } from "../contracts/model";
import { withPopulated } from "../contracts/population";
import type { Declarations, Shape } from "../contracts/shape";
import { keyword, objectOf, recordOf } from "../contracts/shape-builders";
import { isKeyword } from "../contracts/shape-queries";
import { compareText } from "../support/compare";
import { fail } from "../support/diagnostics";
import { limits } from "../support/limits";
import { annotations, jsonSchemaOf, type Schema } from "./json-schema";
import { schemasComment } from "./schemas-marker";

type Entries = Record<string, Schema>;

const emptyObject = recordOf(keyword("never"));

/** Shapes as JSON carries them. */
export interface JsonView {
  declarations: Declarations;
  /** A whole message, with `whenAbsent` in place of what JSON leaves out. Nothing where it is a stream. */
  formOf(shape: Shape, whenAbsent: Shape): Shape | undefined;
}

/** The text of a schemas file. The entries of `preferred`, another such text, stand in place of the model's. */
export function printSchemas(model: Model, json: JsonView, preferred?: string): string {
  let size = 0;
  const describe = (shape: Shape, isInput: boolean, whenAbsent: Shape): Schema => {
    const form = json.formOf(shape, whenAbsent);
    const schema = jsonSchemaOf(form ?? keyword("unknown"), json.declarations, isInput);
    size += JSON.stringify(schema).length;
    if (size > limits.outputSize) {
      fail(
        "output-limit",
        `The schemas would be over ${limits.outputSize} characters long. Generate one file for each group of services.`,
      );
    }
    return form ? schema : { ...schema, description: "A stream, which does not travel as one JSON value." };
  };
  const kept: { actions?: Entries; events?: Entries; channels?: Entries } = JSON.parse(preferred ?? "{}");
  const byName = <Item extends { name: string }>(
    items: Item[],
    given: Entries = {},
    entryOf: (item: Item) => Schema,
  ) =>
    Object.fromEntries(
      items
        .toSorted((left, right) => compareText(left.name, right.name))
        .map((item) => [item.name, Object.hasOwn(given, item.name) ? given[item.name] : entryOf(item)]),
    );

  const callable = actionsOf(model).filter((action) => action.visibility !== "private");
  // A broker sends omitted params as `{}`. JSON has no `undefined`: other languages see `null` for it.
  const signature = ({ params, result }: Overload) => ({
    params: describe(isKeyword(params, "object") ? objectOf([]) : params, true, emptyObject),
    result: describe(result, false, keyword("null")),
  });
  const actions = byName(callable, kept.actions, (action) => ({
    ...annotations(action.doc),
    visibility: action.visibility,
    ...signature(action),
    ...(action.overloads && { overloads: action.overloads.map(signature) }),
    ...(action.population && {
      unpopulated: describe(
        withPopulated(action.result, action.population, "absent", model.declarations),
        false,
        keyword("null"),
      ),
    }),
  }));
  const message = ({ doc, payload }: EventContract) => ({
    ...annotations(doc),
    payload: describe(payload, true, keyword("null")),
  });
  const events = byName(model.events, kept.events, message);
  const openServices = model.services.filter((service) => service.open).map((service) => service.name);
  const document = {
    $comment: schemasComment,
    actions,
    events,
    ...(model.channels && { channels: byName(model.channels, kept.channels, message) }),
    ...(openServices.length > 0 && { openServices }),
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
