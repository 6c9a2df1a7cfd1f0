// The declarations of these files add to those of `Property`, so the emitted declarations must import them too.
import { installStoreMembers } from './store';
import './aliases';
import './delta';
import './inspect';
import './store';
import { installAliases } from './aliases';
import { installClone } from './clone';
import { installDelta } from './delta';
import { installEmitter } from './emitter';
import { installExpressionMembers } from './expression';
import { installExpressionPaths } from './expression-paths';
import { installExpressionState } from './expression-state';
import { installInspect } from './inspect';
import { installLock } from './lock';
import { installReplyActions } from './reply-actions';
import { installState } from './state';

/** Adds what exists only for programs that were written for yang-js. */
export function installCompat(): void {
  installAliases();
  installClone();
  installDelta();
  installEmitter();
  installExpressionMembers();
  installExpressionPaths();
  installExpressionState();
  installInspect();
  installLock();
  installReplyActions();
  installState();
  installStoreMembers();
}
