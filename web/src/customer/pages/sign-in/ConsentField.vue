<script setup lang="ts">
import { ElCheckbox } from 'element-plus'
import { say } from '@/shared/i18n'
import { legalTitles, type LegalKind } from '@/shared/legal'
import { t } from './messages'

defineProps<{ kinds: LegalKind[] }>()
const accepted = defineModel<boolean>({ required: true })
</script>

<template>
  <ElCheckbox v-model="accepted" size="default" class="consent">
    {{ t('accept') }}
    <template v-for="(kind, index) in kinds" :key="kind">
      {{ index > 0 ? ` ${t('and')}` : '' }}
      <!-- A tab of its own keeps what has been typed into the form. -->
      <a :href="`/${kind}`" target="_blank">{{ say(legalTitles[kind]) }}</a>
    </template>
  </ElCheckbox>
</template>

<style scoped>
.consent {
  --el-checkbox-checked-text-color: var(--text);
  height: auto;
  white-space: normal;
}
.consent :deep(.el-checkbox__label) {
  line-height: 1.5;
}
</style>
