<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { ElDialog } from 'element-plus'
import { onUnmounted } from 'vue'
import { useRouter } from 'vue-router'

const { title, width, isSaved = false } = defineProps<{ title: string; width: number; isSaved?: boolean }>()
const open = defineModel<boolean>({ required: true })

// What this dialog shows exists nowhere else, so neither it nor the page can be left by a slip.
const wouldBeLost = () => open.value && !isSaved
onUnmounted(useRouter().beforeEach(() => !wouldBeLost()))
useEventListener('beforeunload', (event) => {
  if (wouldBeLost()) event.preventDefault()
})
</script>

<template>
  <ElDialog
    v-model="open"
    :title
    :width
    :close-on-click-modal="false"
    :close-on-press-escape="false"
    :show-close="false"
    align-center
    append-to-body
  >
    <div class="stack"><slot /></div>
  </ElDialog>
</template>
