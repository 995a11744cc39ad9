<script setup lang="ts">
import { computed } from 'vue'
import type { Schema } from '@/shared/api'
import StatusBadge from '@/shared/components/StatusBadge.vue'
import OutcomeDialog from '@/staff/components/OutcomeDialog.vue'
import ResultList from '@/staff/components/ResultList.vue'
import TwoLines from '@/staff/components/TwoLines.vue'
import { t } from './messages'
import { resultStates } from './states'

type Result = Schema<'PCResult'>

const props = defineProps<{ title: string; results: Schema<'PCResults'>; nameOf: (result: Result) => string }>()

const stateOf = ({ ok, changed }: Result) => (!ok ? 'refused' : changed ? 'changed' : 'unchanged')
const refusalsFirst = computed(() => [...props.results.results].sort((a, b) => Number(a.ok) - Number(b.ok)))
</script>

<template>
  <OutcomeDialog :title>
    <p role="status">
      {{ t('tally', { changed: results.changed, unchanged: results.unchanged, refused: results.refused }) }}
    </p>
    <ResultList :label="t('results')">
      <li v-for="(result, index) in refusalsFirst" :key="index">
        <div>
          <TwoLines :below="result.message">{{ nameOf(result) }}</TwoLines>
        </div>
        <StatusBadge :states="resultStates" :value="stateOf(result)" />
      </li>
    </ResultList>
  </OutcomeDialog>
</template>
