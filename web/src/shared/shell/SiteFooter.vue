<script setup lang="ts">
import { computed } from 'vue'
import { say } from '../i18n'
import { kindsInForce, legalTitles } from '../legal'
import { useSite } from '../site'

const site = useSite()
const links = computed(() => {
  const { icp_number: icp = '', public_security_number: security = '' } = site.facts ?? {}
  return [
    ...kindsInForce(site.facts).map((kind) => ({ label: say(legalTitles[kind]), href: `/${kind}` })),
    { label: icp, href: 'https://beian.miit.gov.cn/' },
    { label: security, href: `https://beian.mps.gov.cn/#/query/webSearch?code=${security.replace(/\D/g, '')}` },
  ].filter((link) => link.label)
})
</script>

<template>
  <footer v-if="links.length > 0" class="row small">
    <a v-for="{ label, href } in links" :key="href" :href target="_blank" rel="noreferrer">{{ label }}</a>
  </footer>
</template>

<style scoped>
footer {
  justify-content: center;
  gap: 0 18px;
}
a {
  padding-block: 3px;
  color: var(--text-muted);
  overflow-wrap: anywhere;
  text-decoration: none;
}
a:hover {
  text-decoration: underline;
}
</style>
