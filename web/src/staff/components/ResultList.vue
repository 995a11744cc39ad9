<script setup lang="ts">
defineProps<{ label: string }>()
</script>

<template>
  <ul tabindex="0" :aria-label="label">
    <slot />
  </ul>
</template>

<style scoped>
ul {
  max-height: 50vh;
  margin: 0;
  padding: 0;
  overflow-y: auto;
}
:slotted(li) {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: start;
  gap: 12px;
  padding: 9px 0;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
}
</style>
