<script setup lang="ts">
import { useSite } from '../site'

defineProps<{ size: number; alt?: string }>()
const site = useSite()
</script>

<template>
  <img v-if="site.look" :src="site.look.logo" :alt="alt ?? ''" :width="size" :height="size" />
</template>

<style scoped>
img {
  flex: none;
  border-radius: 22%;
}
</style>
