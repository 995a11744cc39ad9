import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import AxeBuilder from '@axe-core/playwright'
import type { Page } from '@playwright/test'

const builderPath = createRequire(import.meta.url).resolve('@axe-core/playwright')
const axeSource = readFileSync(createRequire(builderPath).resolve('axe-core/axe.min.js'), 'utf8')

/** The script's global. Its public list of rules leaves out their impact. */
declare const axe: { _audit: { rules: { id: string; impact?: string }[] } }

/** Gives a builder that reuses the page's axe. A plain one loads axe twice for each analysis, which doubles its cost. */
async function axeBuilder(page: Page) {
  const loaded = await page.evaluate(() => 'axe' in window)
  if (!loaded) await page.evaluate(axeSource)
  return new AxeBuilder({ page, axeSource: 'undefined' }).setLegacyMode().options({ resultTypes: ['violations'] })
}

async function seriousFindings(builder: AxeBuilder) {
  const { violations } = await builder.analyze()
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`))
}

/** Lists what axe finds of serious or critical impact. */
export async function accessibilityFindings(page: Page) {
  const builder = await axeBuilder(page)
  // A finding has the impact of its rule, so whatever these rules found would be dropped.
  const lesserRules = await page.evaluate(() =>
    axe._audit.rules.filter(({ impact }) => impact === 'minor' || impact === 'moderate').map(({ id }) => id),
  )
  return seriousFindings(builder.disableRules(lesserRules))
}

/** Lists only the text that has too little contrast, which is all that a change of theme can alter. */
export async function contrastFindings(page: Page) {
  const builder = await axeBuilder(page)
  return seriousFindings(builder.withRules('color-contrast'))
}
