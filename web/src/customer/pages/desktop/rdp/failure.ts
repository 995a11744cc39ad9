/** Why there is no picture. The page words each of these. */
export type FailureKind =
  | 'old_browser'
  | 'viewer_not_loaded'
  | 'offline'
  | 'relay_blocked'
  | 'too_many'
  | 'no_answer'
  | 'no_tls'
  | 'certificate_changed'
  | 'wrong_password'
  | 'access_denied'
  | 'link_lost'
  | 'taken_over'
  | 'left_windows'
  | 'unstable'
  | 'unknown'

export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    /** The client's own words, in English, for support. */
    readonly detail = '',
  ) {
    super(kind)
  }
}

/** What IronRDP's client throws. The package has no type for it. */
interface ClientError {
  kind(): number
  backtrace(): string
  rdcleanpathDetails(): { httpStatusCode?: number } | undefined
}

const clientErrorKinds: Record<number, FailureKind> = {
  1: 'wrong_password',
  2: 'wrong_password',
  3: 'access_denied',
  6: 'no_tls',
}

/** Any other refusal by the relay is passing, or is explained by the PC's state. */
const relayRefusals: Record<number, FailureKind> = {
  409: 'certificate_changed',
  429: 'too_many',
  502: 'no_tls',
  504: 'no_answer',
}

/** The NTSTATUS of an account that is restricted, disabled, expired or locked, or whose password has expired. */
const accountRefusals = /0xc0000(06e|06f|070|071|072|15b|193|224|234)/i

/** The client gives only the text of a server's reason (MS-RDPBCGR 2.2.5.1.1). */
const serverReasons: [RegExp, FailureKind][] = [
  [/another user connected/i, 'taken_over'],
  [/enter their credentials/i, 'wrong_password'],
  [/insufficient access privileges|denied the connection/i, 'access_denied'],
  [/logging off|administrative tool|limit timer/i, 'left_windows'],
]

/** How far a connection got. */
interface Progress {
  wasOpened: boolean
  hungUpOnPassword: boolean
}

const isClientError = (thrown: unknown): thrown is ClientError =>
  typeof (thrown as Partial<ClientError> | undefined)?.backtrace === 'function'

export const detailOf = (thrown: unknown) => (isClientError(thrown) ? thrown.backtrace() : String(thrown))

/** Explains what the client threw while it connected. */
export function connectFailure(thrown: unknown, progress: Progress | undefined): Failure {
  const detail = detailOf(thrown)
  if (!progress?.wasOpened) return new Failure('relay_blocked', detail)
  if (!isClientError(thrown)) return new Failure('unknown', detail)
  const known = clientErrorKinds[thrown.kind()]
  if (known) return new Failure(known, detail)
  const status = thrown.rdcleanpathDetails()?.httpStatusCode
  if (status) return new Failure(relayRefusals[status] ?? 'link_lost', detail)
  if (accountRefusals.test(detail)) return new Failure('access_denied', detail)
  // Asking beats trying the same password until Windows locks the account.
  if (progress.hungUpOnPassword || /credssp/i.test(detail)) return new Failure('wrong_password', detail)
  return endFailure(detail)
}

/** Explains how a session ended. */
export function endFailure(reason: string): Failure {
  const known = serverReasons.find(([words]) => words.test(reason))
  return new Failure(known?.[1] ?? 'link_lost', reason)
}
