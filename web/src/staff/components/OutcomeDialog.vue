<script setup lang="ts">
import { ElButton, ElDialog } from 'element-plus'
import { defineMessages } from '@/shared/i18n'
import { dialog } from '@/staff/dialog'

/** Shows what came of a command, and asks for nothing. */
defineProps<{ title: string }>()

const t = defineMessages({ close: ['关闭', 'Close'] })
</script>

<template>
  <ElDialog v-model="dialog.open" :title :width="520" :show-close="false" align-center append-to-body>
    <div class="stack">
      <slot />
      <div class="row buttons">
        <ElButton type="primary" @click="dialog.open = false">{{ t('close') }}</ElButton>
      </div>
    </div>
  </ElDialog>
</template>

<style scoped>
.buttons {
  justify-content: flex-end;
}
</style>
