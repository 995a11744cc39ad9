/** The fields that differ. Sending only these keeps what someone else changed while the form was open. */
export function changedFields<Form extends object>(before: Form, after: Form): Partial<Form> {
  const changed = Object.entries(after).filter(([name, value]) => value !== before[name as keyof Form])
  return Object.fromEntries(changed) as Partial<Form>
}

/** An amount as a form first shows it: empty for none. `orZero` is the way back. */
export const amountText = (amount?: number) => (amount ? String(amount) : '')

export const orZero = (typed: string) => typed.trim() || '0'

/** A file as the API takes it. */
export async function base64Of(file: Blob) {
  const bytes = new Uint8Array(await file.arrayBuffer())
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
}
