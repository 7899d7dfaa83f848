// Where the time goes, in the generator and in the compiler's check of our types. Build the package first.
//   node bench/profile/index.mjs [--size 1000] [--rounds 3]
import { parseArgs } from "node:util";
import { command, editIn, writeServices, writeShop } from "../generator/spellings.mjs";
import { describeServices } from "../support/actions.mjs";
import { writeProject } from "../support/project.mjs";
import { count, progress, table } from "../support/table.mjs";
import { compilers, median, runNode } from "../support/timing.mjs";
import { peers, projectFiles } from "../types/peers.mjs";
import { profile, total } from "./samples.mjs";

const { values: flags } = parseArgs({
  options: { size: { type: "string", default: "1000" }, rounds: { type: "string", default: "3" } },
});
const size = Number(flags.size);

/** Each column gives a profile, and the seconds that it is to be a share of. */
function print(title, parts, columns) {
  progress(title);
  const rounds = Array.from({ length: Number(flags.rounds) }, () =>
    Object.values(columns).map((run) => run()),
  );
  const row = (label, secondsOf) => [
    label,
    ...Object.keys(columns).map((_, index) =>
      median(rounds.map((round) => secondsOf(round[index].seconds) / round[index].peer)).toFixed(2),
    ),
  ];
  const rows = parts.map((part) => row(part, (seconds) => seconds.get(part) ?? 0));
  const sum = row("Together", (seconds) => parts.reduce((all, part) => all + (seconds.get(part) ?? 0), 0));
  console.log(`### ${title}\n\n${table(["Part", ...Object.keys(columns)], [...rows, sum])}\n`);
}

const generatorParts = {
  loading: "Loading code",
  program: "Parsing and binding",
  checker: "The checker",
  ours: "Our own work",
  garbage: "Collecting garbage",
};

function generatorPart({ functionName, url }, outer) {
  const { loading, program, checker, ours, garbage } = generatorParts;
  if (functionName === "(garbage collector)") return garbage;
  if (outer === undefined || functionName === "Module._load") return loading;
  if (outer === loading) return functionName === "analyze" || functionName === "generateOnce" ? ours : outer;
  if (url.includes("/dist/generator/")) return outer === program ? outer : ours;
  if (!url.endsWith("/typescript.js") || outer !== ours) return outer;
  if (/^(?:createSourceFile|createProgram|getTypeChecker|bindSourceFile)$/.test(functionName)) return program;
  return /^(?:get\w*(?:Type|Symbol|Signature|Propert|Diagnostics)\w*|isTypeAssignableTo)$/.test(functionName)
    ? checker
    : outer;
}

/** A run of the generator, as a share of `tsc` on the same project. */
const generating = (root, args, prepare) => () => {
  prepare?.();
  return {
    seconds: profile([command, ...args], root, generatorPart),
    peer: total(profile(compilers[6], root, () => "all")),
  };
};

const [zod, bare, rules, script] = ["ZodParams", "Bare Zod", "fastest-validator", "JavaScript"].map(
  (spelling) => writeServices(spelling, size),
);
const cold = ["services", "--no-cache"];
runNode([command, "services"], { cwd: zod });
print(`The generator, ${count(size)} actions, as shares of tsc 6`, Object.values(generatorParts), {
  ZodParams: generating(zod, cold),
  "ZodParams, edited": generating(zod, ["services"], editIn(zod)),
  "Bare Zod": generating(bare, cold),
  "fastest-validator": generating(rules, cold),
  JavaScript: generating(script, cold),
  Shop: generating(writeShop(), ["src/services", "--no-cache"]),
});

/** The compiler's functions, as TypeScript 6 names them. The outermost one that is listed counts. */
const callParts = {
  inferTypeArguments: "Inferring the name and the params",
  hasCorrectArity: "Finding the contract",
  getSignatureApplicabilityError: "Checking the params",
  getReturnTypeOfSignature: "Making the result",
};
const otherCallWork = "The rest of the call";

function callPart({ functionName }, outer) {
  if (outer === undefined) return functionName === "checkAwaitExpression" ? otherCallWork : undefined;
  return outer === otherCallWork && Object.hasOwn(callParts, functionName) ? callParts[functionName] : outer;
}

const [plain, byHand, ours] = [peers.plain, peers.byHand, peers.contracts].map((peer) =>
  writeProject(projectFiles(peer, describeServices(size))),
);
const inCalls = (root) => {
  const seconds = profile(compilers[6], root, callPart);
  seconds.delete(undefined);
  return seconds;
};
let peer;
print(
  `${count(size)} calls on TypeScript 6, as shares of those by hand`,
  [...Object.values(callParts), otherCallWork],
  {
    "By hand": () => {
      const seconds = inCalls(byHand);
      peer = total(seconds);
      return { seconds, peer };
    },
    Ours: () => ({ seconds: inCalls(ours), peer }),
    "Plain functions": () => ({ seconds: inCalls(plain), peer }),
  },
);
