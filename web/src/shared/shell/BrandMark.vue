<script setup lang="ts">
import { inject } from 'vue'
import { say } from '../i18n'
import { appInfo } from '../pages'
import { useSite } from '../site'
import SiteLogo from './SiteLogo.vue'

const app = inject(appInfo)
const site = useSite()
</script>

<template>
  <span class="brand" :class="{ stacked: site.look?.wideLogo }">
    <SiteLogo :height="32" />
    <span class="names">
      <b v-if="site.look" class="truncate" :title="site.look.name">{{ site.look.name || 'cloudpc' }}</b>
      <small v-if="app">{{ say(app.name) }}</small>
    </span>
  </span>
</template>

<style scoped>
.brand {
  display: flex;
  align-items: center;
  gap: 10px;
  min-width: 0;
}
.names {
  display: grid;
  line-height: 1.25;
}
b {
  font-size: 17px;
  font-weight: 650;
  letter-spacing: -0.02em;
}
small {
  color: var(--text-muted);
  font-size: 12px;
}
/* A wide logo leaves no room beside it, so the names go below. */
.stacked {
  flex-direction: column;
  align-items: flex-start;
  gap: 6px;
}
.stacked .names {
  display: flex;
  gap: 6px;
  max-width: 100%;
}
.stacked b {
  font-size: 12px;
  letter-spacing: 0;
}
.stacked small {
  flex: none;
}
</style>
