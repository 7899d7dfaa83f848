import type { Gateways } from "../../contracts/endpoint";
import { reachedFiles } from "../../load/own-files";
import type { Project } from "../../load/project";
import { placeAt } from "../../load/syntax";

/** Warns of what an OpenAPI file lacks although every route in the settings was read. */
export function warnOfOmissions(project: Project, { names, endpoints }: Gateways): void {
  if (names.length === 0)
    project.warn(
      "unreadable-route",
      "No service here has moleculer-web as a mixin, so the OpenAPI file has no paths. Add the gateway's folder to the inputs.",
    );
  for (const file of names.length > 0 ? reachedFiles(project) : [])
    for (const { index } of file.text.matchAll(/\.addRoute(?=\(|["'`]\s*,)/g))
      project.warn(
        "unreadable-route",
        "This route is added at run time, so the OpenAPI file lacks it. Move it to settings.routes.",
        placeAt(file, index + 1),
      );
  const reshaped = endpoints.find(({ changes, action }) => changes.result && action);
  if (reshaped)
    project.warn(
      "unreadable-route",
      `The onAfterCall of the route of ${reshaped.path} may change results, so they are left untyped. Return its data as it is, or describe them under each action's openapi key.`,
      reshaped.place,
    );
}
