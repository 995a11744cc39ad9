<script setup lang="ts">
import { computed, ref } from 'vue'
import { useSite } from '../site'

defineProps<{ height: number; alt?: string }>()
const site = useSite()
const source = computed(() => site.look?.wideLogo || site.look?.logo)
const unreachable = ref<string>()
</script>

<template>
  <img
    v-if="source && source !== unreachable"
    :src="source"
    :alt="alt ?? ''"
    :width="site.look?.wideLogo ? undefined : height"
    :height="site.look?.wideLogo ? undefined : height"
    :style="{ maxHeight: `${height}px`, borderRadius: `${height * 0.22}px` }"
    @error="unreachable = source"
  />
</template>

<style scoped>
img {
  flex: none;
  max-width: 100%;
}
</style>
