import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  commands,
  type ExtensionContext,
  RelativePattern,
  Uri,
  type WorkspaceFolder,
  workspace,
} from "vscode";
import { LanguageClient, type Location, type Position, TransportKind } from "vscode-languageclient/node";

let clients: LanguageClient[] = [];

/** The command of the package that is installed in a folder, or above it. */
function commandFor(folder: string): string | undefined {
  const home = join(folder, "node_modules/moleculer-contracts");
  const manifest = join(home, "package.json");
  if (existsSync(manifest)) return join(home, JSON.parse(readFileSync(manifest, "utf8")).bin["gen-types"]);
  return dirname(folder) === folder ? undefined : commandFor(dirname(folder));
}

/** In a monorepo, the package may be installed only beside the services. */
async function findCommand(folder: WorkspaceFolder): Promise<string | undefined> {
  const own = commandFor(folder.uri.fsPath);
  if (own) return own;
  const manifests = await workspace.findFiles(
    new RelativePattern(folder, "**/package.json"),
    "**/node_modules/**",
  );
  return manifests.map(({ fsPath }) => commandFor(dirname(fsPath))).find(Boolean);
}

async function startClient(folder: WorkspaceFolder): Promise<void> {
  const module = await findCommand(folder);
  if (!module) return;
  const cwd = folder.uri.fsPath;
  const pattern = `${cwd.replaceAll("\\", "/").replace(/[[\]{}*?]/g, "[$&]")}/**`;
  const client = new LanguageClient(
    "moleculerContracts",
    "Moleculer Contracts",
    { module, args: ["lsp"], transport: TransportKind.stdio, options: { cwd } },
    {
      workspaceFolder: folder,
      documentSelector: ["javascript", "javascriptreact", "typescript", "typescriptreact"].map(
        (language) => ({ scheme: "file", language, pattern }),
      ),
    },
  );
  clients.push(client);
  await client.start();
}

export async function deactivate(): Promise<void> {
  const running = clients;
  clients = [];
  await Promise.allSettled(running.map((client) => client.dispose()));
}

async function restart(): Promise<void> {
  await deactivate();
  if (workspace.isTrusted) await Promise.allSettled((workspace.workspaceFolders ?? []).map(startClient));
}

/** What a code lens runs. VS Code's own command takes none of the protocol's plain objects. */
async function showReferences(uri: string, position: Position, locations: Location[]): Promise<void> {
  const convert = clients[0]?.protocol2CodeConverter;
  if (convert)
    await commands.executeCommand(
      "editor.action.showReferences",
      Uri.parse(uri),
      convert.asPosition(position),
      locations.map(convert.asLocation),
    );
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    commands.registerCommand("moleculerContracts.showReferences", showReferences),
    commands.registerCommand("moleculerContracts.restart", restart),
    workspace.onDidChangeWorkspaceFolders(restart),
  );
  await restart();
}
