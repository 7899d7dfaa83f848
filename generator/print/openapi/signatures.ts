import type { Endpoint } from "../../contracts/endpoint";
import type { ActionContract, Overload } from "../../contracts/model";
import type { Declarations, Field, Shape } from "../../contracts/shape";
import { arrayOf, keyword, objectOf, recordOf, unionOf } from "../../contracts/shape-builders";
import { isKeyword, isNamed, variantsOf } from "../../contracts/shape-queries";
import type { JsonView } from "../schemas-file";
import { fieldsIn, takesText, withoutFields } from "./fields";
import { variablesIn } from "./request";
import type { Answer } from "./response";

/**
 * `GET /posts/:id` has one id, so it gets the signature for one. The optional params that would choose another,
 * such as `mapping`, are then left out.
 */
function chosenBy(
  { path, mergesParams }: Endpoint,
  action: ActionContract,
  declarations: Declarations,
): Overload {
  const names = mergesParams ? variablesIn(path) : [];
  for (const { params, result } of action.overloads ?? []) {
    const fields = fieldsIn(params, declarations);
    const [given, others] = [true, false].map((isGiven) =>
      fields.filter(({ name }) => names.includes(name) === isGiven),
    ) as [Field[], Field[]];
    if (given.some(({ shape }) => !takesText(shape, declarations))) continue;
    const isAnyText = given.every(({ shape }) =>
      variantsOf(shape, declarations).some((each) => isKeyword(each, "string")),
    );
    if (given.length === 0 || !isAnyText || others.some(({ optional }) => !optional)) break;
    return {
      params: withoutFields(
        action.params,
        others.map(({ name }) => name),
        declarations,
      ),
      result,
    };
  }
  return action;
}

const isBuffer = (shape: Shape) => isNamed(shape) && shape.name === "Buffer";

/** The params and the result of an endpoint, in their JSON form. */
export function signatureOf(
  endpoint: Endpoint,
  action: ActionContract | undefined,
  json: JsonView,
): Answer & { params: Shape } {
  const { declarations } = json;
  const [unknown, nothing] = [keyword("unknown"), keyword("null")];
  const { params, result } = action
    ? chosenBy(endpoint, action, declarations)
    : { params: unknown, result: unknown };
  const isBytes = (shape: Shape) => isBuffer(shape) || json.formOf(shape, nothing) === undefined;
  const variants = endpoint.changes.result ? [unknown] : variantsOf(result, declarations);
  const others = variants.filter((each) => !isBytes(each));
  const mayBeBytes = others.length < variants.length;
  const data = endpoint.changes.result || mayBeBytes ? unionOf(others) : result;
  const form = json.formOf(data, nothing) ?? unknown;
  const sent =
    action?.takesNoParams || !endpoint.action ? objectOf([]) : json.formOf(params, keyword("never"));
  return {
    params: !sent || isKeyword(sent, "any", "unknown", "object") ? recordOf(unknown) : sent,
    // The action is called once for each file.
    json:
      endpoint.type === "multipart" && !endpoint.takesOneFile && !endpoint.changes.result
        ? arrayOf(form)
        : form,
    mayBeBytes,
  };
}
