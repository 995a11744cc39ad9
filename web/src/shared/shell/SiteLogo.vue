<script setup lang="ts">
import { ref } from 'vue'
import { useSite } from '../site'

defineProps<{ size: number; alt?: string }>()
const site = useSite()
const unreachable = ref<string>()
</script>

<template>
  <img
    v-if="site.look && site.look.logo !== unreachable"
    :src="site.look.logo"
    :alt="alt ?? ''"
    :width="size"
    :height="size"
    @error="unreachable = site.look.logo"
  />
</template>

<style scoped>
img {
  flex: none;
  border-radius: 22%;
}
</style>
