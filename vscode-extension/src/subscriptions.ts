import type { ExtensionContext } from 'vscode';

/** What is added here is disposed of when the extension stops. */
export type Subscriptions = ExtensionContext['subscriptions'];
