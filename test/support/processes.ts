import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";

/** Set by .ci/run, which starts these servers on loopback. */
export const natsUrl = process.env.NATS_URL;
export const redisUrl = process.env.REDIS_URL;

/** Ports that were free a moment ago. */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts Node in a folder, with it and its children kept on loopback. */
export function startProcess(cwd, args, env = {}) {
  const NODE_OPTIONS = `--require ${JSON.stringify(join(__dirname, "loopback.cjs"))}`;
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, NODE_OPTIONS, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  return {
    output,
    ended,
    /** Resolves once the process has printed the text, and rejects if it ends or stalls without. */
    printed: (text) =>
      new Promise((resolve, reject) => {
        const check = () => output.stdout.includes(text) && resolve(output.stdout);
        child.stdout.on("data", check);
        check();
        const giveUp = () => reject(new Error(`No "${text}" in:\n${output.stdout}${output.stderr}`));
        ended.then(giveUp);
        setTimeout(giveUp, 60_000).unref();
      }),
    stop() {
      child.kill();
      return ended;
    },
  };
}
