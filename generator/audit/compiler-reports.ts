import { isCheckedCall, isCheckedFile } from "../checker/own-methods";
import type { Inference } from "../infer/inference";
import { ts } from "../load/compiler";
import type { CallSite } from "../references/reference";
import type { Finding } from "./findings";

/** What the types of `defineService` refuse too. */
const inDefinitions = /^(?:bad-(?:cache-key|shard-key|hook-key|alias|whitelist)|unknown-service)$/;

/** Takes out the findings that an editor already shows as the compiler's errors. */
export class CompilerReports {
  constructor(private readonly inference: Pick<Inference, "types" | "evaluator">) {}

  besideCall({ call, bindings, target }: CallSite, findings: Finding[]): Finding[] {
    const isUnchecked =
      findings.length === 0 || bindings || ts.isAssertionExpression(target) || !this.checks(call);
    if (isUnchecked) return findings;
    const { checker, definitionCalls } = this.inference.types;
    definitionCalls.settleAll(call.getSourceFile());
    return isCheckedCall(checker, call) ? findings.filter(({ isBeyondTypes }) => isBeyondTypes) : findings;
  }

  besideSchemas(findings: Finding[]): Finding[] {
    const { helperCalls } = this.inference.evaluator;
    return findings.filter(
      ({ code, node }) =>
        !(
          inDefinitions.test(code) &&
          this.checks(node) &&
          ts.findAncestor(node, (each) => helperCalls.has(each))
        ),
    );
  }

  private checks(node: ts.Node): boolean {
    const { tsconfigs } = this.inference.types.project;
    const file = node.getSourceFile();
    return isCheckedFile(file, tsconfigs.governing(file.fileName)?.options ?? {});
  }
}
