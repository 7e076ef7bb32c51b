// Starts debug sessions: from F5, from launch.json and from the editor's buttons.
import * as vscode from 'vscode';
import type { Binaries } from '../binaries';
import { Problem, command, report } from '../problems';
import { pickProcess } from './pickProcess';

const debugActiveFile = { type: 'oz', request: 'launch', name: 'Debug this Oz file', program: '${file}' };
const attach = { type: 'oz', request: 'attach', name: 'Attach to an Oz program', pid: '${command:pickOzProcess}' };

export function activeOzEditor(): vscode.TextEditor {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  // With the focus in the wait graph or in an output panel, the file beside it is meant.
  const editor = [activeTextEditor, ...visibleTextEditors].find((candidate) => candidate?.document.languageId === 'oz');
  if (!editor) throw new Problem('Open an Oz file first.');
  return editor;
}

/** Saves a file, by default the one being edited. Returns undefined if the user declines to. */
export async function saveProgram(uri: vscode.Uri = activeOzEditor().document.uri): Promise<vscode.Uri | undefined> {
  const document = await vscode.workspace.openTextDocument(uri);
  return document.isDirty || document.isUntitled ? vscode.workspace.save(uri) : uri;
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

async function launchFile(uri: vscode.Uri | undefined, noDebug: boolean): Promise<void> {
  const program = await saveProgram(uri);
  if (!program) return;
  const configuration = { ...debugActiveFile, name: fileName(program), program: program.fsPath };
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(program), configuration, { noDebug });
}

async function complete(
  folder: vscode.WorkspaceFolder | undefined,
  given: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration | undefined> {
  // With no launch.json, F5 gives a configuration without even a request.
  const configuration: vscode.DebugConfiguration = { ...given, type: 'oz', request: given.request || 'launch' };
  if (configuration.request === 'attach') return { pid: attach.pid, ...configuration };
  // The program's output goes there, and the editor would open it only for the first session.
  configuration.internalConsoleOptions ??= 'openOnSessionStart';
  if (configuration.program || configuration.recording || configuration.interactive) {
    const isRelative = (file: unknown): boolean => typeof file === 'string' && !/^([\\/$]|[a-z]:)/i.test(file);
    if ([configuration.program, configuration.recording].some(isRelative)) configuration.cwd ??= folder?.uri.fsPath;
    return configuration;
  }
  const program = await saveProgram();
  return program && { ...configuration, name: given.name || fileName(program), program: program.fsPath };
}

export function registerLaunching(binaries: Binaries): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterDescriptorFactory('oz', {
      createDebugAdapterDescriptor: () => new vscode.DebugAdapterExecutable(binaries.locate('ozdbg'), ['dap']),
    }),
    vscode.debug.registerDebugConfigurationProvider('oz', {
      async resolveDebugConfiguration(folder, configuration) {
        try {
          // A failure here can offer a remedy, which one in the factory above cannot.
          binaries.locate('ozdbg');
          return await complete(folder, configuration);
        } catch (error) {
          report(error);
          return undefined;
        }
      },
    }),
    vscode.debug.registerDebugConfigurationProvider(
      'oz',
      { provideDebugConfigurations: () => [debugActiveFile, attach] },
      vscode.DebugConfigurationProviderTriggerKind.Dynamic,
    ),
    command('oz.runFile', (uri?: vscode.Uri) => launchFile(uri, true)),
    command('oz.debugFile', (uri?: vscode.Uri) => launchFile(uri, false)),
    command('oz.attach', () => vscode.debug.startDebugging(undefined, attach, { suppressSaveBeforeStart: true })),
    command('oz.pickProcess', () => pickProcess(binaries.locate('ozdbg'))),
    command('oz.startAgain', ({ workspaceFolder, configuration }: vscode.DebugSession) =>
      vscode.debug.startDebugging(workspaceFolder, configuration),
    ),
  );
}
