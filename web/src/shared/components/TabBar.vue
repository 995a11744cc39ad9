<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import { RouterLink, useRoute } from 'vue-router'
import type { Option } from '../status'

const props = defineProps<{
  label: string
  /** Each leads to `?tab=value`, keeping the customer and the dates, and dropping any other filter. */
  tabs: Option[]
  current: string
}>()

/** More tabs than this wrap, since most of them would be out of sight in a row that scrolls. */
const mostInOneRow = 6

const route = useRoute()
const kept = computed(() => {
  const { user_id, start_date, end_date } = route.query
  return { user_id, start_date, end_date }
})

// On a phone the current tab may lie beyond the edge. Scrolling it into view would move the page as well.
const bar = useTemplateRef('bar')
watch(
  [bar, () => props.current],
  ([element]) => {
    const tab = element?.querySelector<HTMLElement>('[aria-current]')
    if (element && tab) element.scrollLeft = tab.offsetLeft - (element.clientWidth - tab.offsetWidth) / 2
  },
  { flush: 'post' },
)
</script>

<template>
  <nav ref="bar" :aria-label="label" :class="{ wrapped: tabs.length > mostInOneRow }">
    <RouterLink
      v-for="tab in tabs"
      :key="tab.value"
      :to="{ path: route.path, query: { tab: tab.value, ...kept } }"
      :aria-current="tab.value === current ? 'true' : undefined"
      replace
    >
      {{ tab.label }}
    </RouterLink>
  </nav>
</template>

<style scoped>
nav {
  position: relative;
  display: flex;
  gap: 24px;
  overflow-x: auto;
  box-shadow: inset 0 -1px var(--line);
}
.wrapped {
  flex-wrap: wrap;
  gap: 0 20px;
}
a {
  padding: 8px 2px;
  border-bottom: 2px solid transparent;
  color: var(--text-muted);
  font-weight: 550;
  outline-offset: -2px;
  text-decoration: none;
  white-space: nowrap;
}
a:hover,
a[aria-current] {
  color: var(--text);
}
a[aria-current] {
  border-color: var(--brand);
}
</style>
