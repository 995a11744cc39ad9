<script setup lang="ts">
import { Download } from '@lucide/vue'
import { ElButton } from 'element-plus'
import { computed } from 'vue'
import { saveBlob } from '@/shared/api'
import CodeBlock from '@/shared/components/CodeBlock.vue'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import ShownOnceDialog from '@/shared/components/ShownOnceDialog.vue'
import { t } from './secondFactorMessages'

const props = defineProps<{ codes: string[] }>()
defineEmits<{ saved: [] }>()

const text = computed(() => props.codes.join('\n'))
const download = () => saveBlob(new Blob([text.value, '\n'], { type: 'text/plain' }), t('fileName'))
</script>

<template>
  <ShownOnceDialog model-value :title="t('recoveryCodes')" :width="460">
    <NoticeBar tone="warning">{{ t('shownOnce') }}</NoticeBar>
    <CodeBlock :text :what="t('recoveryCodes')" />
    <div class="row">
      <ElButton :icon="Download" @click="download">{{ t('download') }}</ElButton>
      <ElButton type="primary" @click="$emit('saved')">{{ t('saved') }}</ElButton>
    </div>
  </ShownOnceDialog>
</template>
