import { isUntyped } from "../../checker/says-something";
import type { Cause } from "../../contracts/model";
import { reconcile } from "../../contracts/reconcile";
import type { Shape } from "../../contracts/shape";
import { ts } from "../../load/compiler";
import { excerpt, isFromPackage, placeAt, placeOf } from "../../load/syntax";
import { sourceNodeOf } from "../../services/actions";
import type { ActionDefinition } from "../../services/definitions";
import type { Diagnostic } from "../../support/diagnostics";
import type { Inference } from "../inference";
import type { Pass } from "../pass";
import { causeIn } from "./causes";
import { ErrorsBehind } from "./errors-behind";

/** "No overload matches", and a wrong argument. The checker then goes on with a signature that may not be the one. */
const failedCalls = [2769, 2345];

/** A missing member or name, a use of `unknown`, and a call or index that cannot be. These leave an expression no type. */
const untyping = [2339, 2349, 2351, 2538, 2551, 2552, 2571, 2693, 2708, 18046];

/** Writes an action's result out, checked against the project's own settings, and explains one that has no type. */
export class ResultShapes {
  private readonly errors: ErrorsBehind;
  private ownErrors: ErrorsBehind | undefined;

  constructor(
    private readonly inference: Pick<
      Inference,
      "types" | "results" | "inputs" | "actions" | "owners" | "asWritten"
    >,
  ) {
    this.errors = new ErrorsBehind(inference.types, inference.actions, inference.owners);
  }

  /** `part` tells the definitions of one name apart. */
  of(action: ActionDefinition, part: string): Shape {
    const { types, results } = this.inference;
    const { diagnostics } = types.project;
    const read = (pass: Pick<Pass, "types" | "results">, label: string) => {
      const type = pass.results.ofAction(action);
      const start = diagnostics.length;
      const shape = pass.types.shapeOf(type, `The result of ${action.name}`, sourceNodeOf(action), label);
      return { shape, warnings: diagnostics.splice(start) };
    };
    const ours = read(this.inference, part);
    const errors = this.errors.of(results.functionsOf(action));
    if (errors.length === 0) {
      diagnostics.push(...ours.warnings);
      return ours.shape;
    }

    // Our flags, or the types that we gave its params, may be what the code does not compile under.
    return this.inference.asWritten((pass) => {
      const start = diagnostics.length;
      const own = read(pass, `${part} as written`);
      diagnostics.length = start;
      this.ownErrors ??= new ErrorsBehind(pass.types, this.inference.actions, pass.owners);
      const ownErrors = this.ownErrors.of(pass.results.functionsOf(action));
      const isOursAlone = ({ code, file, start }: ts.Diagnostic) =>
        failedCalls.includes(code) &&
        !ownErrors.some((other) => other.file === file && other.start === start);
      const shape = reconcile(ours.shape, own.shape, errors.some(isOursAlone), {
        ...pass.types.declarations,
        ...types.declarations,
      });
      types.shapeReader.borrow(shape, pass.types.shapeReader);
      const isUnresolved = ({ code }: Diagnostic) => code === "unresolved-type";
      const unresolved = ours.warnings.some(isUnresolved) ? own.warnings.filter(isUnresolved) : [];
      diagnostics.push(
        ...ours.warnings.filter((each) => !isUnresolved(each)),
        ...unresolved.map((each) =>
          quoting(
            each,
            action,
            ownErrors.find(({ code }) => untyping.includes(code)),
          ),
        ),
      );
      return shape;
    });
  }

  /** Why a result is `any` or `unknown`. Where a wrapper lost a type that its handler has, that is a warning too. */
  causeOf(action: ActionDefinition): Cause {
    const { types, results, inputs } = this.inference;
    const { checker } = types;
    const { handler, name } = action;
    const functions = results.functionsOf(action);
    const returns = (node: ts.FunctionLikeDeclaration) =>
      checker.getSignatureFromDeclaration(node)?.getReturnType() ?? checker.getAnyType();
    const lost = functions.findLast((node) => isUntyped(checker, returns(node)));
    const isInPackage = handler && (handler.value.kind === "builtin" || isFromPackage(handler.value.node));
    const cause = (lost && causeIn(checker, lost)) ?? {
      message: isInPackage
        ? "a package's code gives it, and states no type"
        : "its handler or an after hook could not be read",
      place: placeOf(sourceNodeOf(action)),
    };

    const { handlers } = inputs;
    const wrapped = handlers.wrappedIn(action);
    const [handover] =
      handler?.value.kind === "function"
        ? handlers.forwarding.trace(handlers.invocationOf(action, handler.value)).escapes
        : [];
    const isTypedWithin =
      wrapped &&
      lost &&
      lost.pos !== wrapped.node.pos &&
      action.after.length === 0 &&
      !isUntyped(checker, returns(wrapped.node));
    if (isTypedWithin || (handover && !wrapped)) {
      const why = isTypedWithin
        ? cause.message
        : `the handler is handed to ${excerpt(handover ?? sourceNodeOf(action))}, which cannot be followed`;
      const place = isTypedWithin || !handover ? cause.place : placeOf(handover);
      types.project.warn(
        "lost-type",
        `The result of ${name} loses its type in a wrapper: ${why}. Return the handler's result as it is, or make the wrapper generic.`,
        place,
      );
    }
    return cause;
  }
}

/** A compile error in the handler explains a missing type better than a guess at a missing package. */
function quoting(
  warning: Diagnostic,
  { name }: ActionDefinition,
  error: ts.Diagnostic | undefined,
): Diagnostic {
  if (!error?.file) return warning;
  const [text] = ts.flattenDiagnosticMessageText(error.messageText, "\n").split("\n");
  const message = `The result of ${name} comes from code that does not compile, so a part of it is any: "${text}" (TS${error.code}). Mend that error.`;
  return { ...warning, message, place: placeAt(error.file, error.start ?? 0) };
}
