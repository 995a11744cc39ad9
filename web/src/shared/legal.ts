import type { Schema } from './api'
import type { Text } from './i18n'

export type LegalKind = Schema<'Consent'>['kind']

export const legalTitles: Record<LegalKind, Text> = {
  terms: ['服务条款', 'Terms of service'],
  privacy: ['隐私政策', 'Privacy policy'],
}

export const legalKinds = Object.keys(legalTitles) as LegalKind[]

export const kindsInForce = (site?: Schema<'Site'>) => legalKinds.filter((kind) => site?.[`${kind}_version`])
