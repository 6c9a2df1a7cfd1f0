import { JournalDiffer } from '../../codec/diff/journal-differ';
import { yangPatchOf } from '../../codec/diff/yang-patch';
import type { PatchEdit } from '../../codec/patch/patch';
import type { Shape } from '../../tree/shape/shape';
import { branchIn, newBranch } from '../../tree/storage/branch';
import { Diagnostics } from '../../tree/validate/diagnostics';
import type { Cursor } from '../cursor';
import type { Datastore } from '../datastore';
import { copyOfCommitted } from '../versions/committed-version';
import { type Denials, Rights } from './rights';
import { nacmShapeIn, type Principal, Rules } from './rules';

/** The rights of more users than this are worked out anew. */
const REMEMBERED_USERS = 1024;

/** Somebody who has not logged in is in no group, since no user can have the empty name. */
const ANONYMOUS: Principal = { name: '', groups: [] };

/** A commit, for those who pass on only the part of it that a user may read. */
export interface CommitDetails {
  /** They never create or delete a non-presence container whole, which would tell of hidden data inside it. */
  readonly edits: readonly PatchEdit[];
  /** If the commit changed the rules, the data as it was before. */
  readonly former: Cursor | undefined;
}

const NO_DETAILS: CommitDetails = { edits: [], former: undefined };

/** Enforces RFC 8341 on a datastore, by the rules that were last committed to it. */
export class AccessControl {
  readonly denials: Denials = { 'denied-operations': 0, 'denied-data-writes': 0, 'denied-notifications': 0 };
  /** It is only filled in while somebody has asked with `keepDetails`. */
  lastCommit = NO_DETAILS;
  private readonly unrestricted: Rights;
  private readonly byUser = new Map<string, Rights>();
  private rules: Rules;
  private followers = 0;

  /**
   * @param datastore It must implement ietf-netconf-acm, and have no pending writes.
   * @param open Makes an empty datastore with the same schema.
   */
  constructor(
    private readonly datastore: Datastore,
    private readonly recoveryUser: string,
    private readonly open: () => Datastore,
  ) {
    this.unrestricted = new Rights(datastore.root.shape, undefined, this.denials);
    this.rules = this.readRules();
    const { beforeSettling } = datastore;
    datastore.beforeSettling = () => {
      beforeSettling?.();
      this.follow();
    };
  }

  /** The rights stay as they are when the rules change, so that one request is judged by one set of rules. */
  rightsOf(user: Principal = ANONYMOUS): Rights {
    const { byUser, rules } = this;
    if (!rules.isEnabled || user.name === this.recoveryUser) return this.unrestricted;
    const key = JSON.stringify([user.name, user.groups]);
    let rights = byUser.get(key);
    if (!rights) {
      if (byUser.size === REMEMBERED_USERS) byUser.clear();
      byUser.set(key, (rights = new Rights(this.datastore.root.shape, rules.of(user), this.denials)));
    }
    return rights;
  }

  /** Keeps `lastCommit` up to date, until the function that it gives is called. */
  keepDetails(): () => void {
    this.followers++;
    return () => void this.followers--;
  }

  /**
   * Runs a user's request, and conceals in its failure what that user may not read.
   * @param request It asks for the rights once it has its turn, when the rules can no longer change.
   */
  async actAs<Result>(
    user: Principal | undefined,
    request: (rights: () => Rights) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await request(() => this.rightsOf(user));
    } catch (error) {
      throw this.rightsOf(user).conceal(error);
    }
  }

  private get nacm(): Shape {
    return nacmShapeIn(this.datastore.root.shape)!;
  }

  private readRules(): Rules {
    const { root, tree } = this.datastore;
    return new Rules(root.shape, branchIn(tree.root, this.nacm) ?? newBranch(this.nacm, tree.root));
  }

  private follow(): void {
    const { datastore, nacm } = this;
    const { tree } = datastore;
    const touchesRules = tree.journal.some(({ shape }) => topOf(shape) === nacm);
    if (this.followers > 0) {
      const differ = new JournalDiffer(tree, new Diagnostics(datastore.limits), datastore.committed, {
        opensContainers: true,
      });
      differ.branch(tree.root, tree.root);
      this.lastCommit = {
        edits: yangPatchOf(differ, '')['ietf-yang-patch:yang-patch'].edit ?? [],
        former: touchesRules ? copyOfCommitted(datastore, this.open()).root : undefined,
      };
    } else this.lastCommit = NO_DETAILS;
    if (!touchesRules) return;
    this.rules = this.readRules();
    this.byUser.clear();
  }
}

const topOf = (shape: Shape): Shape => (shape.depth > 1 && shape.parent ? topOf(shape.parent) : shape);
