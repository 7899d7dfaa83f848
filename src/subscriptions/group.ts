import { Utils } from "../moleculer";

const wildcards = /[*?]/;

/** Two wildcards are judged by their literal ends alone, so a doubt counts as an overlap. */
function mayOverlap(left: string, right: string): boolean {
  if (!wildcards.test(left)) return Utils.match(left, right);
  if (!wildcards.test(right)) return Utils.match(right, left);
  const [one, other] = [left, right].map((pattern) => {
    const parts = pattern.split(wildcards);
    return { head: parts[0], tail: parts.at(-1) };
  }) as [{ head: string; tail: string }, { head: string; tail: string }];
  return (
    (one.head.startsWith(other.head) || other.head.startsWith(one.head)) &&
    (one.tail.endsWith(other.tail) || other.tail.endsWith(one.tail))
  );
}

/**
 * The service's own group, unless that would disturb a static listener. A sender picks a node for each
 * pattern of a group, and each picked node runs all that match: were `user.*` to join a static `user.created`,
 * that one would run on two nodes. The very same name is safe, because the two share an endpoint.
 */
export function groupFor(service: any, event: string): string {
  const patterns = Object.values<{ name: string; group?: string }>(service._serviceSpecification.events)
    .filter(({ group }) => (group || service.name) === service.name)
    .map(({ name }) => name);
  const disturbs = !patterns.includes(event) && patterns.some((pattern) => mayOverlap(pattern, event));
  return disturbs ? `${service.name}-subscriptions` : service.name;
}
