import { arrayOf, objectOf, recordOf, unionOf } from "../../contracts/shape-builders";
import type { External, ObjectValue } from "../../evaluate/value";
import { boolean, fieldsOf, optionalFields, string, unknown } from "./parts";
import { gives, optional, schemaAt } from "./schema";

const alias = objectOf([
  ...fieldsOf({ path: string, fullPath: string, methods: string, routePath: string }),
  ...optionalFields({ actionName: string, action: recordOf(unknown) }),
]);
const aliasesOfRoute = objectOf(fieldsOf({ path: string, aliases: arrayOf(alias) }));

export function gatewayMixin(mixin: External): ObjectValue {
  const flag = { ...optional("boolean"), convert: true };
  return schemaAt(mixin, {
    name: "api",
    actions: {
      rest: { visibility: "private", handler: gives(() => unknown) },
      listAliases: {
        rest: "GET /list-aliases",
        params: { grouping: flag, withActionSchema: flag },
        handler: gives(() => unionOf([arrayOf(alias), arrayOf(aliasesOfRoute)])),
      },
      addRoute: {
        visibility: "public",
        params: { route: { type: "object" }, toBottom: { ...optional("boolean"), default: true } },
        handler: gives(() => recordOf(unknown)),
      },
      removeRoute: {
        visibility: "public",
        params: { name: optional("string"), path: optional("string") },
        handler: gives(() => boolean),
      },
    },
  });
}
