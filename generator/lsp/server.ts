import {
  CodeActionKind,
  CodeLensRefreshRequest,
  createConnection,
  type InitializeResult,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { realPathOf } from "../load/disk";
import { isInside } from "../support/paths";
import { version } from "../support/version";
import { Analyst, type Host } from "./analyst";
import { completionsAt } from "./features/completion";
import { contractOf, hoverAt } from "./features/hover";
import { diagnosticsIn, fixesIn } from "./features/problems";
import { prepareRenameAt, renameAt } from "./features/rename";
import { definitionsAt, lensesIn, referencesAt, symbolsLike } from "./features/symbols";
import { pathOf, View } from "./view";

const capabilities: InitializeResult["capabilities"] = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  workspaceSymbolProvider: true,
  codeLensProvider: {},
  completionProvider: { triggerCharacters: ['"', "'", ".", "{", ","], resolveProvider: true },
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Speaks the Language Server Protocol on standard input and output, until the editor ends the process. */
export function serve(host: Host): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const folders = new Set<string>();
  const open = new Map<string, TextDocument>();
  let canRefreshLenses = false;
  const analyst = new Analyst(host, {
    request: () => ({
      folders: [...folders],
      open: new Map([...open].map(([file, each]) => [file, each.getText()])),
    }),
    log: (message) => connection.console.warn(message),
    changed() {
      for (const [file, { uri, version }] of open) {
        const view = viewOf(file);
        connection.sendDiagnostics({ uri, version, diagnostics: view ? diagnosticsIn(view, file) : [] });
      }
      if (canRefreshLenses) connection.sendRequest(CodeLensRefreshRequest.type).catch(() => {});
    },
  });

  /** Of several projects that read a file, the one that it lies in. */
  const projectOf = (file: string) =>
    [...analyst.snapshots]
      .filter(([root, { texts }]) => texts.has(file) || isInside(root, file))
      .sort(
        ([left], [right]) =>
          Number(isInside(right, file)) - Number(isInside(left, file)) || right.length - left.length,
      )[0];
  const viewOf = (file: string) => {
    const [, snapshot] = projectOf(file) ?? [];
    return snapshot && new View(snapshot, open);
  };
  /** Answers at once from the last snapshot. Only before the first is there nothing to do but wait. */
  const answering =
    <Params extends { textDocument: { uri: string } }, Result>(
      answer: (view: View, file: string, params: Params) => Result,
    ) =>
    async (params: Params) => {
      const file = pathOf(params.textDocument.uri);
      if (analyst.snapshots.size === 0) await analyst.settled();
      const view = file === undefined ? undefined : viewOf(file);
      return (view && file !== undefined ? answer(view, file, params) : undefined) ?? null;
    };
  /** An edit must be made from the text as it is. */
  const editing =
    <Params extends { textDocument: { uri: string } }, Result>(
      answer: (view: View, file: string, params: Params) => Result,
    ) =>
    async (params: Params) => {
      await analyst.settled();
      return answering((view, file, same: Params) => {
        const result = answer(view, file, same);
        const failure = result && analyst.failures.get(projectOf(file)?.[0] ?? "");
        if (failure)
          throw new ResponseError(
            LSPErrorCodes.RequestFailed,
            `The project cannot be read as it stands. ${failure}`,
          );
        return result;
      })(params);
    };

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities: { workspace } }) => {
    for (const uri of workspaceFolders?.map((each) => each.uri) ?? [rootUri])
      folders.add((uri && pathOf(uri)) ?? realPathOf(process.cwd()));
    canRefreshLenses = workspace?.codeLens?.refreshSupport ?? false;
    connection.onInitialized(() => {
      if (workspace?.workspaceFolders)
        connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
          for (const { uri } of removed) folders.delete(pathOf(uri) ?? "");
          for (const path of added.flatMap(({ uri }) => pathOf(uri) ?? [])) folders.add(path);
          analyst.refresh("disk");
        });
      analyst.refresh("disk");
    });
    return { capabilities, serverInfo: { name: "gen-types", version } };
  });
  connection.onShutdown(() => analyst.close());

  documents.onDidChangeContent(({ document }) => {
    const file = pathOf(document.uri);
    if (file === undefined) return;
    open.set(file, document);
    analyst.refresh("buffers");
  });
  documents.onDidSave(() => analyst.refresh("disk"));
  documents.onDidClose(({ document: { uri } }) => {
    for (const [file, each] of open) if (each.uri === uri) open.delete(file);
    connection.sendDiagnostics({ uri, diagnostics: [] });
    analyst.refresh("buffers");
  });

  connection.onDefinition(answering((view, file, { position }) => definitionsAt(view, file, position)));
  connection.onReferences(
    answering((view, file, { position, context }) =>
      referencesAt(view, file, position, context.includeDeclaration),
    ),
  );
  connection.onHover(answering((view, file, { position }) => hoverAt(view, file, position)));
  connection.onCodeLens(answering(lensesIn));
  connection.onCodeAction(answering((view, file, { range }) => fixesIn(view, file, range)));
  connection.onCompletion(
    answering(({ snapshot }, file, { position }) => {
      const document = open.get(file);
      return document && completionsAt(snapshot, file, document, position);
    }),
  );
  connection.onCompletionResolve((item) => {
    const model = item.data && viewOf(item.data.file)?.snapshot.model;
    const value = model && contractOf(model, item.data.subject, item.data.name)?.describe();
    return value ? { ...item, documentation: { kind: "markdown", value } } : item;
  });
  connection.onWorkspaceSymbol(async ({ query }) => {
    if (analyst.snapshots.size === 0) await analyst.settled();
    return [...analyst.snapshots.values()].flatMap((snapshot) =>
      symbolsLike(new View(snapshot, open), query),
    );
  });
  connection.onPrepareRename(editing((view, file, { position }) => prepareRenameAt(view, file, position)));
  connection.onRenameRequest(
    editing((view, file, { position, newName }) => {
      const changes = renameAt(view, file, position, newName);
      return changes && { changes };
    }),
  );

  documents.listen(connection);
  connection.listen();
}
