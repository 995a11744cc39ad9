import { legalKinds, legalTitles } from '@/shared/legal'
import { definePages } from '@/shared/pages'

export default definePages(
  ...legalKinds.map((kind) => ({
    path: `/:kind(${kind})`,
    title: legalTitles[kind],
    component: () => import('./LegalPage.vue'),
    forEveryone: true,
  })),
)
