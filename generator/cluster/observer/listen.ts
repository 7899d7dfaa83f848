import { setTimeout as sleep } from "node:timers/promises";
import { compareText } from "../../support/compare";
import { isRecord } from "../../validators/fastest/rule";
import { clusterLimits } from "../limits";
import type { Announcement, Notice } from "../messages";
import { clip } from "../text";
import type { Observer, RemoteNode } from "./broker";

/** No packet says that all nodes have answered, so a pause of this many milliseconds stands for it. */
const quietTime = 1000;
/** The same, while a node that a TCP URL lists has yet to answer. */
const patientTime = 3000;

const othersOf = (observer: Observer) => observer.registry.nodes.toArray().filter((node) => !node.local);
const isSilent = (node: RemoteNode) => !node.available && node.seq === 0;
const nameOf = (node: RemoteNode) => clip(String(node.id), 100);

function offersServices({ available, services }: RemoteNode): boolean {
  return (
    available && Array.isArray(services) && services.some((each) => isRecord(each) && each.name !== "$node")
  );
}

/** Waits until some node offers a service and the answers have stopped. False if the deadline came first. */
export async function waitForQuiet(observer: Observer, deadline: number): Promise<boolean> {
  let state = "";
  let changed = Date.now();
  while (Date.now() < deadline) {
    // Left alone, the TCP transporter asks one node, picked at random, every two seconds.
    const { tx } = observer.transit;
    const silent = othersOf(observer).filter(isSilent);
    tx.sendGossipRequest?.();
    for (const node of silent) tx.sendGossipToRandomEndpoint?.({}, [node]);
    const pause = silent.length > 0 ? patientTime : quietTime;
    await sleep(200);
    const now = JSON.stringify(
      othersOf(observer)
        .filter(offersServices)
        .map((node) => [node.id, node.seq]),
    );
    if (now !== state) [state, changed] = [now, Date.now()];
    else if (state !== "[]" && Date.now() - changed >= pause) return true;
  }
  return false;
}

export function countNodes(observer: Observer): { answered: number; silent: string[] } {
  const nodes = othersOf(observer);
  return {
    answered: nodes.filter((node) => node.available).length,
    silent: nodes.filter(isSilent).map(nameOf),
  };
}

/** What the nodes offer, within the limits. Settings and metadata, which may hold secrets, stay behind. */
export function collectAnnouncements(observer: Observer, warnings: Notice[]): Announcement[] {
  const lists = new Map<string, string[]>();
  let room = clusterLimits.clusterSize;
  const nodes = othersOf(observer).filter(offersServices);
  for (const node of nodes.sort((left, right) => compareText(nameOf(left), nameOf(right)))) {
    const text = serialize(node.services as unknown[]);
    const twins = text === undefined ? undefined : lists.get(text);
    if (twins) twins.push(nameOf(node));
    else if (text !== undefined && text.length <= Math.min(room, clusterLimits.nodeSize)) {
      lists.set(text, [nameOf(node)]);
      room -= text.length;
    } else {
      warnings.push({
        code: "cluster-limit",
        message: `Node "${nameOf(node)}" is left out: what it announces is too large or too deep. Generate its contracts from its sources.`,
      });
    }
  }
  return [...lists].map(([services, nodes]) => ({ nodes, services }));
}

function serialize(services: unknown[]): string | undefined {
  try {
    return JSON.stringify(
      services.map((service) =>
        isRecord(service) ? { ...service, settings: undefined, metadata: undefined } : service,
      ),
    );
  } catch {
    return undefined;
  }
}
