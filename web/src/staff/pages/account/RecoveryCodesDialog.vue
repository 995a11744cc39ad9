<script setup lang="ts">
import { Download } from '@lucide/vue'
import { ElButton, ElDialog } from 'element-plus'
import { computed } from 'vue'
import { saveBlob } from '@/shared/api'
import CodeBlock from '@/shared/components/CodeBlock.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import { t } from './secondFactorMessages'

const props = defineProps<{ codes: string[] }>()
defineEmits<{ saved: [] }>()

const text = computed(() => props.codes.join('\n'))
const download = () => saveBlob(new Blob([text.value, '\n'], { type: 'text/plain' }), t('fileName'))
</script>

<template>
  <ElDialog
    model-value
    :title="t('recoveryCodes')"
    :width="460"
    :close-on-click-modal="false"
    :close-on-press-escape="false"
    :show-close="false"
    align-center
    append-to-body
  >
    <div class="stack">
      <NoticeBar tone="warning">{{ t('shownOnce') }}</NoticeBar>
      <CodeBlock :text :what="t('recoveryCodes')" />
      <div class="row">
        <ElButton :icon="Download" @click="download">{{ t('download') }}</ElButton>
        <ElButton type="primary" @click="$emit('saved')">{{ t('saved') }}</ElButton>
      </div>
    </div>
  </ElDialog>
</template>
